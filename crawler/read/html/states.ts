/** The state of a control, a cell or an icon, as far as its markup tells: `disabled`, `booked`, `green`. */

import { isTag, isText, type ChildNode, type Element } from 'domhandler';
import { findAll } from 'domutils';
import { classNames, splitCamelCase } from '../content/hints.js';
import { isHidden, isRevealed, rawText } from './elements.js';

const table = (words: Record<string, string>): Map<string, string> =>
  new Map(
    Object.entries(words).flatMap(([state, list]) => list.split(' ').map((word) => [word, state])),
  );

/** These name a state wherever they stand. Words are joined: `sold-out` is `soldout`. */
const CLEAR_WORDS = table({
  available:
    'available avail bookable selectable vacant instock frei verfuegbar verfügbar buchbar disponible dispo ' +
    'libre disponivel disponível disponibile libero beschikbaar vrij wolny ledig svobodno свободно доступно',
  unavailable:
    'unavailable unavail unbookable unselectable blocked notallowed noslots gesperrt indisponible ' +
    'indisponivel indisponível bloqueado niedostepny недоступно',
  booked:
    'booked fullybooked reserved occupied taken belegt besetzt ausgebucht gebucht reserviert complet ' +
    'réservé occupe occupé ocupado ocupada reservado reservada occupato prenotato bezet volgeboekt ' +
    'zajety zanyato занято',
  'sold-out':
    'soldout outofstock oos nostock ausverkauft agotado epuise épuisé esgotado esaurito uitverkocht',
  closed: 'geschlossen ferme fermé cerrado fechado chiuso gesloten закрыто',
  disabled: 'disabled pointereventsnone',
  past: 'expired past vergangen abgelaufen',
  struck: 'linethrough strikethrough crossedout',
  cancelled: 'cancelled canceled',
  waitlist: 'waitlist waitinglist',
  operational: 'operational',
  degraded: 'degraded',
  outage: 'outage',
});

const CLEAR_STARTS = new Set(
  [...CLEAR_WORDS.keys()].flatMap((word) => Array.from(word, (_, at) => word.slice(0, at + 1))),
);

/** These are as often about looks (`w-full`, `menu-open`, `btn-success`), so they need a subject. */
const VAGUE_WORDS = table({
  available: 'free',
  booked: 'full busy voll completo lleno',
  closed: 'closed',
  'sold-out': 'sold',
  red: 'rot rouge rojo rosso',
  green: 'gruen grün vert verde',
  yellow: 'gelb jaune amarillo',
  ...Object.fromEntries(
    (
      'open enabled inactive limited few low up down on off ok yes no true false good bad online offline ' +
      'success warning danger error failed passed pending maintenance minor major critical ' +
      'green red yellow orange amber check tick times x xmark cross ban lock'
    )
      .split(' ')
      .map((word) => [word, word]),
  ),
});
const SUBJECT =
  /status|state|stock|availab|slot|seat|\bday|\bdate|cell|calendar|indicator|\blight|\bdot\b|badge|ticket|\broom|booking|appointment|termin|registration/;
export const STATE_ATTRIBUTE =
  /^(disabled|checked|bgcolor|aria-(disabled|checked|pressed|valuenow)|data-([\w-]*-)?(is)?(state|status|(un)?availab\w+|disabled|enabled|booked|bookable|selectable|free|full|(in)?stock|sold-?out|slots|seats|places|spots|remaining|capacity)(-(count|left|status))?)$/;
/** Widget libraries write these into `data-state` for a menu, a tab or a tooltip. */
const WIDGET_STATE = /^((delayed-|instant-)?open|closed|(in)?active|visible|hidden|idle|load\w+)$/;

interface ClassStates {
  always: string[];
  /** With those that count only on a cell or on an element that has no text. */
  onIndicator: string[];
  /** They name a slot, a seat, a status or the like. */
  hasSubject: boolean;
}

/** What one name of a class list says. */
interface ClassName {
  hasSubject: boolean;
  isHiding: boolean;
  state?: string;
  /** A state that needs a subject, in another name or in the element itself. */
  vague?: string;
}

/** The same few class lists stand on most of a page's elements. */
let cache = new Map<string, ClassStates>();
let nameCache = new Map<string, ClassName>();

/** The cache's keys are slices of the page, which would keep all of it in memory. */
export function clearStateCache(): void {
  cache = new Map();
  nameCache = new Map();
}

function attributeState(name: string, value: string, isSlot: boolean): string | undefined {
  const written = value.trim().toLowerCase().slice(0, 40);
  if (name === 'disabled' || name === 'checked') return name;
  if (name === 'bgcolor') return undefined;
  if (name === 'aria-valuenow') return written;
  if (name.startsWith('aria-')) return written === 'true' ? name.slice('aria-'.length) : undefined;
  if (name === 'data-state' && WIDGET_STATE.test(written) && !isSlot) return undefined;
  const subject = name.slice('data-'.length);
  const flag = clearStateIn(wordsOf(subject));
  if (!flag || !/^(|true|false|yes|no)$/.test(written))
    return (
      clearStateIn(wordsOf(written)) ??
      (/^stat(e|us)$/.test(subject) ? written : `${subject}: ${written}`)
    );
  if (!/false|no/.test(written)) return flag;
  return flag === 'available' ? 'unavailable' : undefined;
}

const COLOUR_NAME = /red|green|lime|yellow|orange|pink|salmon|tomato|gold|crimson/;

const CONTROL = /^(a|button|input|select|option|label)$/;

/** What may stand before a vague word, on a cell or an icon: `is-free`, `bg-green-500`, `fa-check`. */
const PREFIX = /^(is|has|bg|text|btn|label|badge|fill|table|fa|bi|icon|glyphicon)?$/;
/** What may follow it: `fa-check-circle`, `bg-danger-subtle`. */
const SUFFIX = /^(circle|square|fill|o|lg|subtle|light|dark)$/;
const NEGATION = /^(not?|non|none|nicht|keine?|pas|aucune?|sin|sem|nao|não|niet|geen|не|нет)$/;
/** Style sheets hide an element by these. With `md:block` or `d-md-block` it depends on the screen, and never changes. */
const HIDING_CLASS = /^(d-none|hidden|is-hidden|hide)$/;

const wordsOf = (text: string): string[] => splitCamelCase(text).match(/\p{L}+/gu) ?? [];

/** The longest run of words that is a clear one. A negation counts wherever it stands: "no slots available". */
function clearStateIn(words: string[]): string | undefined {
  for (let start = 0; start < words.length; start++) {
    if (!CLEAR_STARTS.has(words[start] ?? '')) continue;
    for (let length = Math.min(3, words.length - start); length > 0; length--) {
      const state = CLEAR_WORDS.get(words.slice(start, start + length).join(''));
      if (!state) continue;
      if (!words.slice(0, start).some((word) => NEGATION.test(word))) return state;
      return state === 'available' ? 'unavailable' : `not ${state}`;
    }
  }
  return undefined;
}

const labelState = (label: string): string | undefined =>
  clearStateIn(wordsOf(label.replace(/(^|, )0 /g, '$1no ')));

const PLAIN_NAME: ClassName = { hasSubject: false, isHiding: false };

function readClassName(name: string): ClassName {
  // `disabled:opacity-50` is a style for a state, and not the state.
  if (/[:[]/.test(name)) return PLAIN_NAME;
  // CSS modules end a name with a hash, whose letters may spell a word.
  const words = wordsOf(
    name.includes('_') ? name.replace(/_{1,3}(?=[\w-]{0,7}(\d|[a-z][A-Z]))[^_]{5,8}$/, '') : name,
  );
  const hasSubject = words.some((word) => SUBJECT.test(word));
  const isHiding = HIDING_CLASS.test(name);
  const state = clearStateIn(words);
  if (state) return { hasSubject, isHiding, state };
  const last = words.findLastIndex((word) => !SUFFIX.test(word));
  const vague = VAGUE_WORDS.get(words[last] ?? '');
  if (!vague) return hasSubject || isHiding ? { hasSubject, isHiding } : PLAIN_NAME;
  const prefix = words.slice(0, last).join(' ');
  if (SUBJECT.test(prefix)) return { hasSubject, isHiding, state: vague };
  return { hasSubject, isHiding, vague: PREFIX.test(prefix) ? vague : undefined };
}

function className(name: string): ClassName {
  let found = nameCache.get(name);
  if (!found) nameCache.set(name, (found = readClassName(name)));
  return found;
}

const NO_STATES: ClassStates = { always: [], onIndicator: [], hasSubject: false };

function classStates(classes: string): ClassStates {
  let found = cache.get(classes);
  if (!found)
    cache.set(classes, (found = statesIn(classNames(classes.slice(0, 1000)).map(className))));
  return found;
}

function statesIn(names: ClassName[]): ClassStates {
  if (names.every((name) => name === PLAIN_NAME)) return NO_STATES;
  const hasSubject = names.some((name) => name.hasSubject);
  const always = names.some(({ isHiding }) => isHiding) ? ['hidden'] : [];
  const onIndicator: string[] = [];
  for (const { state, vague } of names) {
    if (state) always.push(state);
    else if (vague) (hasSubject ? always : onIndicator).push(vague);
  }
  return { always, onIndicator: [...onIndicator, ...always], hasSubject };
}

const COLOUR =
  /(?:^|[;\s])(?:background(?:-color)?|color|fill)\s{0,5}:\s{0,5}(#\w+|rgba?\([^)]{0,40}\)|[a-z]+)/gi;

/** Greys and pale yellows or blues are stripes and highlights. Other colours on a cell or a dot say something. */
function colourNamed(written: string): string | undefined {
  const hex = /^#?([\da-f]{6}|[\da-f]{3})$/.exec(written)?.[1];
  const channels = hex
    ? (hex.length === 3 ? hex.replace(/./g, '$&$&') : hex)
        .match(/../g)
        ?.map((pair) => parseInt(pair, 16))
    : written.match(/\d+/g)?.map(Number);
  if (!channels) return COLOUR_NAME.exec(written)?.[0];
  const [red = 0, green = 0, blue = 0] = channels;
  const [most, least] = [Math.max(red, green, blue), Math.min(red, green, blue)];
  if (most - least < 20) return undefined;
  if (blue < most && green > red) return 'green';
  if (blue < most && green - least <= (most - least) / 2) return 'red';
  return most - least < 100 ? undefined : blue === most ? 'blue' : 'yellow';
}

function coloursOf({ attribs: { bgcolor, color, style = '' } }: Element): (string | undefined)[] {
  const styled = style ? [...style.slice(0, 1000).matchAll(COLOUR)].map(([, value]) => value) : [];
  return [bgcolor, color, ...styled].map(
    (written) => written && colourNamed(written.toLowerCase()),
  );
}

/** A day, a time, a seat or a coloured dot: "14", "09:30", "B7", "●". */
const INDICATOR_TEXT = /^(\p{L}{0,3} ?\d{1,2}([:.h]\d\d ?([ap]m)?)?|[^\p{L}\d]{1,2})$/iu;

function isIndicator(element: Element, hasText: boolean): boolean {
  const { name, attribs, children } = element;
  if (!hasText || name === 'td' || name === 'tr' || attribs.role === 'gridcell') return true;
  const [first] = children;
  const only = children.length === 1 && first && isTag(first) ? first.children : children;
  return (
    only.length === 1 &&
    only[0] !== undefined &&
    isText(only[0]) &&
    INDICATOR_TEXT.test(only[0].data.trim())
  );
}

/** An SVG is a picture to the reader. Its icon is named by `<use>` or `<title>`, and a seat map by its shapes' classes. */
function svgStates(svg: Element): (string | undefined)[] {
  const counts = new Map<string | undefined, number>();
  for (const inner of findAll(() => true, svg.children)) {
    const { name, attribs } = inner;
    const icon = name === 'use' ? (attribs.href?.replace(/^[^#]*#/, '') ?? '') : '';
    const title = name === 'title' ? labelState(rawText(inner).slice(0, 100)) : undefined;
    for (const state of [
      title,
      ...classStates(icon).onIndicator,
      ...classStates(attribs.class ?? '').always,
    ])
      counts.set(state, (counts.get(state) ?? 0) + 1);
  }
  return [...counts].map(([state, count]) => (state && count > 1 ? `${count} ${state}` : state));
}

const isDisabled = (node: ChildNode | null): boolean =>
  node !== null &&
  isTag(node) &&
  node.name === 'input' &&
  isHidden(node) &&
  node.attribs.disabled !== undefined;

/** A styled radio button is hidden, and its label shows its state. */
function hasDisabledInput({ name, children, prev }: Element): boolean {
  return (
    name === 'label' &&
    (children.some(isDisabled) ||
      isDisabled(prev) ||
      (prev !== null && isText(prev) && isDisabled(prev.prev)))
  );
}

/** Undefined if it has no state, as with nearly all elements. */
export function statesOf(element: Element, hasText: boolean): string | undefined {
  const { name, attribs } = element;
  const states: (string | undefined)[] = [];
  const classes = attribs.class === undefined ? undefined : classStates(attribs.class);
  for (const key in attribs) {
    const value = attribs[key] ?? '';
    if (key === 'class' && classes?.onIndicator.length)
      states.push(...classes[isIndicator(element, hasText) ? 'onIndicator' : 'always']);
    else if (key === 'style' || key === 'bgcolor' || key === 'color') {
      if (value.includes('line-through')) states.push('struck');
      if (isIndicator(element, hasText)) states.push(...coloursOf(element));
    } else if (key === 'title' || key === 'aria-label' || (key === 'alt' && name === 'img')) {
      const isLabel = value.length < 100 && (CONTROL.test(name) || isIndicator(element, hasText));
      if (isLabel)
        states.push(
          labelState(value) ?? (hasText ? undefined : VAGUE_WORDS.get(value.toLowerCase())),
        );
    } else if (key !== 'class' && key !== 'href' && STATE_ATTRIBUTE.test(key))
      states.push(attributeState(key, value, classes?.hasSubject === true));
  }
  if (name === 'svg') states.push(...svgStates(element));
  if (name === 'del' || name === 's' || name === 'strike') states.push('struck');
  if (name === 'progress' || name === 'meter')
    states.push([attribs.value, attribs.max].filter(Boolean).join(' / ').slice(0, 40));
  if (hasDisabledInput(element)) states.push('disabled');
  if (isRevealed(element) && name !== 'noscript' && !isTabPanel(element)) states.push('hidden');
  if (states.length === 0) return undefined;
  // Hiding an icon or a spinner says nothing.
  const found = states.filter((state) => state && (hasText || state !== 'hidden'));
  return found.length > 0 ? [...new Set(found)].sort().join(', ') : undefined;
}

/** Which tab is open is no news. */
const isTabPanel = ({ name, attribs }: Element): boolean =>
  attribs.role === 'tabpanel' ||
  /tab-?(pane|panel)/i.test(attribs.class ?? '') ||
  /^(i?frame|body)$/.test(name);
