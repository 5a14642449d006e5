import { chromium } from 'playwright-core';
import { parseHtml } from '../../crawler/read/html/parse.js';
import { Tree } from '../../crawler/read/select/tree.js';
import { CHROMIUM } from './chromium.js';

/**
 * Runs in the page. For elements picked by `draws`, it writes selectors as developer tools and
 * people do, and asks the browser which elements each one matches.
 */
const GENERATE = String.raw`(draws) => {
  const all = [...document.querySelectorAll('*')];
  const place = new Map(all.map((element, index) => [element, index]));
  const candidates = [...document.body.querySelectorAll('*')].filter((e) => e instanceof HTMLElement && !e.name?.nodeType && /^[\w-]+$/.test(e.localName));
  const siblings = (e) => [...e.parentNode.children];
  const alike = (e) => siblings(e).filter((s) => s.localName === e.localName);
  const classes = (e) => [...e.classList].map((name) => '.' + CSS.escape(name)).join('');
  const idOf = (e) => e.getAttribute('id');
  const path = (e, step, stop, join) => (e === document.documentElement || stop(e) ? step(e) : path(e.parentElement, step, stop, join) + join + step(e));
  const cssStep = (e) => {
    if (idOf(e)) return '#' + CSS.escape(idOf(e));
    const name = CSS.escape(e.localName);
    if (alike(e).length === 1) return name;
    const own = name + classes(e);
    return siblings(e).filter((s) => s.matches(own)).length === 1 ? own : name + ':nth-child(' + (siblings(e).indexOf(e) + 1) + ')';
  };
  const xStep = (e) => e.localName + (alike(e).length > 1 ? '[' + (alike(e).indexOf(e) + 1) + ']' : '');
  const quoted = (text) => '"' + text.split('"')[0] + '"';
  const writers = [
    (e) => path(e, cssStep, idOf, ' > '),
    (e) => path(e, (s) => (idOf(s) ? '//*[@id=' + quoted(idOf(s)) + ']' : s.parentElement ? xStep(s) : '/html'), idOf, '/'),
    (e) => '/' + path(e, xStep, () => false, '/'),
    (e) => path(e, (s) => CSS.escape(s.localName) + ':nth-of-type(' + (alike(s).indexOf(s) + 1) + ')', () => false, ' > '),
    (e) => CSS.escape(e.parentElement.localName) + classes(e.parentElement) + ' ' + e.localName + classes(e),
    (e) => e.localName + [...e.attributes].slice(0, 1).map((a) => '[' + CSS.escape(a.name) + '^="' + CSS.escape(a.value.slice(0, 20)) + '"]').join(''),
    (e) => '//' + e.localName + '[contains(normalize-space(.), ' + quoted(e.textContent.trim().split(/\s+/).slice(0, 3).join(' ').slice(0, 30).toWellFormed()) + ')]',
    (e) => '(//' + e.localName + '[@class=' + quoted(e.getAttribute('class') ?? '') + ' or not(@class)])[last()]/ancestor-or-self::*[position() < 3]',
  ];
  return draws.flatMap((draw, n) => {
    const selector = writers[n % writers.length](candidates[Math.floor(draw * candidates.length)]);
    try {
      if (!/^[/(]/.test(selector)) return [{ selector, expected: [...document.querySelectorAll(selector)].map((e) => place.get(e)) }];
      const found = document.evaluate(selector, document, null, XPathResult.ORDERED_NODE_SNAPSHOT_TYPE);
      return [{ selector, expected: Array.from({ length: found.snapshotLength }, (_, i) => place.get(found.snapshotItem(i))) }];
    } catch {
      return [];
    }
  });
}`;

/** Chromium with scripts off and no network, as the reference for what a selector matches. */
export async function selectorReference() {
  const browser = await chromium.launch({
    executablePath: CHROMIUM,
    args: ['--host-resolver-rules=MAP * ~NOTFOUND', '--disable-quic'],
  });
  const context = await browser.newContext({ javaScriptEnabled: false, offline: true });

  async function compare(html: string, draws: number[]) {
    const page = await context.newPage();
    let isServed = false;
    await page.route('**/*', (route) => {
      // A 204 makes a page that refreshes to another stay where it is.
      if (isServed) return route.fulfill({ status: 204 });
      isServed = true;
      return route.fulfill({ contentType: 'text/html; charset=utf-8', body: html });
    });
    await page.goto('http://site.test/', { waitUntil: 'domcontentloaded' });
    const cases: { selector: string; expected: number[] }[] = await page.evaluate(
      `(${GENERATE})(${JSON.stringify(draws)})`,
    );
    await page.close();

    const tree = new Tree(parseHtml(html), { base: 'http://site.test/' });
    const place = new Map(tree.query('*').map((element, index) => [element, index]));
    return cases.map((one) => {
      try {
        return { ...one, actual: tree.query(one.selector).map((match) => place.get(match)) };
      } catch (error) {
        return { ...one, actual: [String(error)] };
      }
    });
  }
  return { compare, close: () => browser.close() };
}
