/** Text that is hidden in the markup, but that a person can get at: closed tabs, accordions, `<noscript>`. */

import { isTag, type Element } from 'domhandler';
import { prevElementSibling } from 'domutils';
import { namesOf } from '../content/hints.js';
import { isHidden, isHiddenByName, reveal } from './elements.js';
import { visibleLines } from './visible-text.js';

const TOGGLE_ATTRIBUTES = ['aria-controls', 'data-target', 'data-bs-target'];
const PANEL_NAMES =
  /accordion|collaps|tab ?(pane|panel|content|body)|tabs (pane|panel|content)| faq |spoiler|expand| akkordeon /;
/** These open on a tap too, but hold no content of the page. */
const OVERLAY =
  / (\w*menu|dialog|modal|tooltip|popup|popover|listbox|dropdown|drawer|nav|navbar|navigation|search|cart|error|invalid|loading|loader|spinner) /;
const CONTAINER = /^(div|section|article|aside|p|ul|ol|li|dl|dd|table|tbody|tr|form|span)$/;
/** A notice that asks for scripts is shorter than this. Content may mention them too. */
const NOTICE_CHARS = 400;

/** `<a data-toggle="collapse" href="#dates">` opens the element beside it. */
function isToggledByLink(element: Element): boolean {
  const before = prevElementSibling(element);
  const isToggle = ({ attribs }: Element): boolean =>
    /collapse|tab/.test(attribs['data-toggle'] ?? attribs['data-bs-toggle'] ?? '');
  return (
    before !== null &&
    (isToggle(before) || before.children.some((one) => isTag(one) && isToggle(one)))
  );
}

function isPanel(element: Element, toggled: Set<string>): boolean {
  const { role = '', id = '' } = element.attribs;
  const names = namesOf(element);
  // A "lunch-menu" tab is content, and a "navbar-collapse" is not.
  if (role === 'tabpanel' || / (tab (pane|panel)|accordion) /.test(names)) return true;
  if (OVERLAY.test(`${names}${role} `)) return false;
  if (toggled.has(id) || isToggledByLink(element) || PANEL_NAMES.test(names)) return true;
  // The panel itself often has a plain name: `.accordion > .body`, `button.accordion + div`.
  return [element.parent, prevElementSibling(element)].some(
    (one) =>
      one !== null && isTag(one) && (PANEL_NAMES.test(namesOf(one)) || / tabs /.test(namesOf(one))),
  );
}

/** In `display: none; display: block`, a browser takes the last. */
function isShownByLaterStyle(element: Element): boolean {
  const { style = '', hidden } = element.attribs;
  const displays = style.match(/display\s*:\s*[\w-]+/gi) ?? [];
  return (
    displays.length > 1 &&
    hidden === undefined &&
    !isHiddenByName(element) &&
    !/none$/i.test(displays.join()) &&
    !/none\s*!|visibility\s*:\s*(hidden|collapse)/i.test(style)
  );
}

function isFallbackContent(noscript: Element): boolean {
  const text = visibleLines(noscript).join(' ');
  return (
    text.length >= NOTICE_CHARS ||
    !/java\s?script|\bjs\b|scripts?\b|browser|navigateur|navegador|браузер/i.test(text)
  );
}

/** Makes closed panels and `<noscript>` count as shown. True if there were any. In a browser's tree, `<noscript>` stays hidden. */
export function revealHidden(elements: Element[], isRendered: boolean): boolean {
  const hidden = elements.filter(
    (one) =>
      isHidden(one) &&
      (one.name === 'noscript'
        ? !isRendered
        : CONTAINER.test(one.name) || isShownByLaterStyle(one)),
  );
  if (hidden.length === 0) return false;
  const toggled = new Set<string>();
  for (const { attribs } of hidden.some((one) => one.name !== 'noscript') ? elements : []) {
    for (const name in attribs) {
      if (!TOGGLE_ATTRIBUTES.includes(name)) continue;
      for (const id of attribs[name]?.match(/[^\s#,]+/g) ?? []) toggled.add(id);
    }
  }

  const found = hidden.filter((one) =>
    one.name === 'noscript'
      ? isFallbackContent(one)
      : isShownByLaterStyle(one) || isPanel(one, toggled),
  );
  found.forEach(reveal);
  return found.length > 0;
}
