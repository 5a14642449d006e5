import { describe, expect, it } from 'vitest';
import { parseSelector } from '../../bot/input/selector.js';
import { CHROMIUM } from '../support/chromium.js';
import { selectorReference } from '../support/chromium-selectors.js';
import { textOf } from '../support/pages.js';
import { seeded } from '../support/random.js';

const PAGE = `<!doctype html><base href="/docs/"><h1 id="1st">Reports</h1>
  <table><tr><td>Mon<td>2<tr><td>Tue<td>0</table>
  <a class="report" href="a.pdf" data-Size="3">Annual</a><a class="report" href="//cdn.test/b.pdf">Half <i class="ad">Buy!</i></a>
  <img class="logo" src="a.png" alt="" width="9"><span class="light green"></span><template><h1>Draft</h1></template>`;

describe('a selector', () => {
  it.each([
    ['table > tbody > tr:nth-child(2)', 'Tue | 0'],
    ['#\\31 st', 'Reports'],
    ['h1', 'Reports'],
    ['/html/body/table/tbody/tr[2]/td[1]', 'Tue'],
    ['(//TD)[last()] | //h1', 'Reports\n0'],
    ['//td[.="Mon"]/following-sibling::td/text()', '2'],
    ['(count(//tr))', '2'],
    ['//a[1]/@href', 'https://site.test/docs/a.pdf'],
    ['a.report @href', 'https://site.test/docs/a.pdf\nhttps://cdn.test/b.pdf'],
    ['a @data-Size', '3'],
    ['img.logo', 'alt:\nsrc: https://site.test/docs/a.png'],
    ['h1, img', 'Reports\nalt:\nsrc: https://site.test/docs/a.png'],
    ['.light', 'class: light green'],
    ['a @constructor', '(no @constructor)'],
    ['//nav', '<no-match>'],
    ['$.price', '<wrong-selector-kind>'],
    ['//a[', '<bad-selector>'],
    ['//nav[matches(., "x")]', '<bad-selector>'],
  ])('%s', async (selector, expected) => expect(await textOf(PAGE, selector)).toBe(expected));

  it('leaves out what is excluded, by CSS or XPath', async () => {
    expect(await textOf(PAGE, null, { exclude: ['.ad', '//tr[1]', 'nav'] })).toBe(
      'Reports\nTue | 0\nAnnual Half',
    );
    expect(await textOf(PAGE, 'a @href', { exclude: ['a + a'] })).toBe(
      'https://site.test/docs/a.pdf',
    );
  });

  it.each([
    ['a[href=“/x”]', 'a[href="/x"]'],
    ['.card—active', '.card--active'],
    ['a[href=‘/a—b’]', "a[href='/a--b']"],
    ['//p[.=“it’s 9 – 5”]', '//p[.="it’s 9 – 5"]'],
    ['[title="“a”—b"]', '[title="“a”—b"]'],
  ])('typed on a phone as %s works as if typed plainly', (typed, plain) =>
    expect(parseSelector(typed)).toBe(plain),
  );
});

describe.skipIf(!CHROMIUM)('against Chromium with scripts off', () => {
  const PIECES =
    `<div>|<div class="a b">|<DIV class="A">|</div>|<p>|</p>|<b>|</b>|<table>|<tr>|<td>|</table>|<li id="x:1">|<ul>|</ul>|<a href="/x">|</a>|<form>|</form>|<noscript><span>n</span></noscript>|<template><p>t</p></template>|<svg><g/></svg>|<br>|<h2 class="md:w-1/2">|some text|more|<!-- c -->|<x-y>|<script>"<p>"</script>`.split(
      '|',
    );

  it('picks the same elements in tag soup', async () => {
    const [reference, random] = [await selectorReference(), seeded(4)];
    const cases = [];
    for (let page = 0; page < 25; page++) {
      const soup = Array.from({ length: 120 }, () => random.pick(PIECES)).join('');
      cases.push(
        ...(await reference.compare(
          (page % 2 ? '<!doctype html><body>' : '<body>') + soup,
          Array.from({ length: 48 }, random),
        )),
      );
    }
    await reference.close();
    expect(cases.length).toBeGreaterThan(1000);
    expect(cases.filter(({ expected, actual }) => expected.join() !== actual.join())).toEqual([]);
  });
});
