/** The state of a control, a cell or an icon, as far as its markup tells: `disabled`, `booked`, `green`. */

import { isTag, type Element } from 'domhandler';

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
  disabled: 'disabled',
  past: 'expired past vergangen abgelaufen',
  struck: 'linethrough strikethrough crossedout',
  cancelled: 'cancelled canceled',
  waitlist: 'waitlist waitinglist',
  operational: 'operational',
  degraded: 'degraded',
  outage: 'outage',
});

/** These are as often about looks (`w-full`, `menu-open`, `btn-success`), so they need a subject. */
const VAGUE_WORDS = table({
  available: 'free',
  booked: 'full busy voll completo lleno',
  closed: 'closed',
  'sold-out': 'sold',
  ...Object.fromEntries(
    (
      'open enabled inactive limited few low up down on off ok yes no true false good bad online offline ' +
      'success warning danger error failed passed pending maintenance minor major critical ' +
      'green red yellow orange amber check tick times xmark cross ban lock'
    )
      .split(' ')
      .map((word) => [word, word]),
  ),
});
const SUBJECT =
  /status|state|stock|availab|slot|seat|\bday|\bdate|cell|calendar|indicator|\blight|\bdot\b|badge|ticket|\broom|booking|appointment|termin|registration/;
/** What may stand before a vague word, on a cell or an icon: `is-free`, `bg-green-500`, `fa-check`. */
const PREFIX = /^(is|has|bg|fill|table|fa|bi|icon|glyphicon)?$/;
const NEGATION = /^(not?|non|nicht|pas|nao|não|niet|не)$/;

export const STATE_ATTRIBUTE =
  /^(disabled|checked|bgcolor|aria-(disabled|checked|pressed|valuenow)|data-([\w-]*-)?(is)?(state|status|(un)?availab\w+|disabled|enabled|booked|bookable|selectable|free|full|(in)?stock|sold-?out|slots|seats|places|spots|remaining|capacity)(-(count|left|status))?)$/;
/** Widget libraries write these into `data-state` for a menu, a tab or a tooltip. */
const WIDGET_STATE = /^((delayed-|instant-)?open|closed|(in)?active|visible|hidden|idle|load\w+)$/;

const wordsOf = (text: string): string[] =>
  text
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .split(/[^\p{L}]+/u)
    .filter(Boolean);

/** The longest run of words that is a clear one: "not available" and "out of stock" before their last word. */
function clearStateIn(words: string[]): string | undefined {
  for (let start = 0; start < words.length; start++) {
    for (let length = Math.min(3, words.length - start); length > 0; length--) {
      const state = CLEAR_WORDS.get(words.slice(start, start + length).join(''));
      if (!state) continue;
      if (!NEGATION.test(words[start - 1] ?? '')) return state;
      return state === 'available' ? 'unavailable' : `not ${state}`;
    }
  }
  return undefined;
}

interface ClassStates {
  always: string[];
  /** With those that count only on a cell or on an element that has no text. */
  onIndicator: string[];
}

/** The same few class lists stand on most of a page's elements. */
let cache = new Map<string, ClassStates>();

/** The cache's keys are slices of the page, which would keep all of it in memory. */
export function clearStateCache(): void {
  cache = new Map();
}

function classStates(classes: string): ClassStates {
  const cached = cache.get(classes);
  if (cached) return cached;
  const found: ClassStates = { always: [], onIndicator: [] };
  // `disabled:opacity-50` is a style for a state, and not the state.
  const names = classes
    .slice(0, 1000)
    .split(/\s+/)
    .filter((name) => !/[:[]/.test(name))
    .map(wordsOf);
  const hasSubject = SUBJECT.test(names.flat().join(' '));
  for (const words of names) {
    const clear = clearStateIn(words);
    const vague = clear ? undefined : VAGUE_WORDS.get(words.at(-1) ?? '');
    const prefix = words.slice(0, -1).join(' ');
    const isAboutSubject = SUBJECT.test(prefix) || (hasSubject && PREFIX.test(prefix));
    const state = clear ?? (isAboutSubject ? vague : undefined);
    if (state) found.always.push(state);
    else if (vague && PREFIX.test(prefix)) found.onIndicator.push(vague);
  }
  found.onIndicator.push(...found.always);
  cache.set(classes, found);
  return found;
}

function attributeState(name: string, value: string): string | undefined {
  const written = value.trim().toLowerCase().slice(0, 40);
  if (name === 'disabled' || name === 'checked') return name;
  if (name === 'bgcolor') return undefined;
  if (name === 'aria-valuenow') return written;
  if (name.startsWith('aria-')) return written === 'true' ? name.slice('aria-'.length) : undefined;
  if (name === 'data-state' && WIDGET_STATE.test(written)) return undefined;
  const subject = name.slice('data-'.length);
  const flag = clearStateIn(wordsOf(subject));
  if (!flag || !/^(|true|false|yes|no)$/.test(written))
    return clearStateIn(wordsOf(written)) ?? `${subject}: ${written}`;
  if (!/false|no/.test(written)) return flag;
  return flag === 'available' ? 'unavailable' : undefined;
}

const BACKGROUND = /background(?:-color)?\s*:\s*(#\w+|rgba?\([^)]*\)|[a-z]+)/i;
const COLOUR_NAME = /red|green|lime|yellow|orange|pink|salmon|tomato|gold|crimson/;

/** Greys and faint tints are stripes and highlights. A plain colour on a cell or a dot says something. */
function colourOf({ attribs }: Element): string | undefined {
  const written = (attribs.bgcolor ?? BACKGROUND.exec(attribs.style ?? '')?.[1])?.toLowerCase();
  if (!written) return undefined;
  const hex = /^#?([\da-f]{6}|[\da-f]{3})$/.exec(written)?.[1];
  const channels = hex
    ? (hex.length === 3 ? hex.replace(/./g, '$&$&') : hex)
        .match(/../g)
        ?.map((pair) => parseInt(pair, 16))
    : written.match(/\d+/g)?.map(Number);
  if (!channels) return COLOUR_NAME.exec(written)?.[0];
  const [red = 0, green = 0, blue = 0] = channels;
  const [most, least] = [Math.max(red, green, blue), Math.min(red, green, blue)];
  if (most - least < 20 || blue === most) return undefined;
  if (green > red) return 'green';
  return green - least > (most - least) / 2 ? 'yellow' : 'red';
}

const isCell = ({ name, attribs }: Element): boolean =>
  name === 'td' || attribs.role === 'gridcell';
const CONTROL = /^(a|button|input|select|option|label)$/;

/** `<svg><use href="#icon-check">` names its icon as a class would. */
function iconName({ name, children }: Element): string {
  const use = name === 'svg' ? children.filter(isTag).find((one) => one.name === 'use') : undefined;
  return use?.attribs.href?.replace(/^[^#]*#/, '') ?? '';
}

/** Undefined if it has no state, as with nearly all elements. */
export function statesOf(element: Element, hasText: boolean): string | undefined {
  const { name, attribs } = element;
  const isIndicator = !hasText || isCell(element);
  const states: (string | undefined)[] = [];
  for (const key in attribs) {
    const value = attribs[key] ?? '';
    if (key === 'class') states.push(...classStates(value)[isIndicator ? 'onIndicator' : 'always']);
    else if (key === 'style') states.push(value.includes('line-through') ? 'struck' : undefined);
    else if (key === 'title' || key === 'aria-label') {
      const isLabel = value.length < 100 && (isIndicator || CONTROL.test(name));
      if (isLabel) states.push(clearStateIn(wordsOf(value)));
    } else if (STATE_ATTRIBUTE.test(key)) states.push(attributeState(key, value));
  }
  if (isIndicator) states.push(colourOf(element), ...classStates(iconName(element)).onIndicator);
  if (name === 'del' || name === 's' || name === 'strike') states.push('struck');
  if (name === 'progress' || name === 'meter')
    states.push([attribs.value, attribs.max].filter(Boolean).join(' / ').slice(0, 40));
  const found = states.filter(Boolean);
  return found.length > 0 ? [...new Set(found)].sort().join(', ') : undefined;
}
