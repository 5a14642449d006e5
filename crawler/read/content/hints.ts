/** Class names, ids and labels that suggest boilerplate. */

import type { Element } from 'domhandler';

declare module 'domhandler' {
  interface Element {
    /** Cached, because many rules ask for it. */
    names?: string;
  }
}

/** An element's names as words: `siteNav__item` gives ` site nav item `. */
export const namesOf = (element: Element): string =>
  (element.names ??= wordsIn(writtenNames(element)));

function writtenNames({ name, attribs }: Element): string {
  const {
    id,
    class: classes,
    'aria-label': label,
    'data-testid': testId,
    'data-component': component,
  } = attribs;
  if (!id && !label && !testId && !component && !name.includes('-')) return classes ?? '';
  return [name.includes('-') && name, id, classes, label, testId, component]
    .filter(Boolean)
    .join(' ');
}

/** Cached, because most of a page's elements share a few class names. */
let wordCache = new Map<string, string>();
let hintCache = new Map<string, string>();

/** Call for each page. The cached strings are slices that would keep the whole page in memory. */
export function clearNameCaches(): void {
  [wordCache, hintCache] = [new Map<string, string>(), new Map<string, string>()];
}

export const classNames = (classes: string): string[] =>
  /[^\S ]| {2}/.test(classes) ? classes.split(/\s+/) : classes.split(' ');

/** `siteNav` gives `site nav`. */
export function splitCamelCase(text: string): string {
  const lower = text.toLowerCase();
  return lower === text ? text : text.replace(/([a-z])([A-Z])/g, '$1 $2').toLowerCase();
}

/** `has-sidebar` and `md:hidden` are not what the element is. */
const MODIFIER = /(?:^|\s)(?:has|with|no|without|is|tag|category)[-_]|[:[(]/;

function wordsIn(written: string): string {
  const found = wordCache.get(written);
  if (found !== undefined) return found;
  const start = written.slice(0, 500);
  const kept = MODIFIER.test(start)
    ? classNames(start)
        .filter((one) => !MODIFIER.test(one))
        .join(' ')
    : start;
  const words = ` ${splitCamelCase(kept).replace(/[^a-z]+/g, ' ')} `;
  wordCache.set(written, words);
  return words;
}

/** Matches any of these as whole words in the result of `namesOf`. */
export const anyOf = (words: string): RegExp => new RegExp(` (${words}) `);

export const CONSENT =
  /cookie|consent|gdpr|onetrust|didomi|usercentrics|tarteaucitron|axeptio|truste| cmp /;
export const CONSENT_WORDS = /cookie|куки|ciasteczk|çerez|クッキー|your privacy|consent/i;
/** With no name that says "consent", a banner must say this much. */
export const COOKIES =
  /(use[sd]?|utilis\p{L}+|utiliz\p{L}+|usa\p{L}*|verwende[nt]|nutz\p{L}+|gebruik\p{L}*|использу\p{L}+|accept\p{L}*) .{0,30}cookie/iu;
export const OVERLAY = anyOf('banner|bar|notice|popup|modal|dialog|overlay|sdk|consent');

/** Always boilerplate. */
export const ALWAYS = anyOf(
  'breadcrumbs?|advertisement|adsbygoogle|ad (slot|unit|banner)|outbrain|taboola|skip (link|links|to)|' +
    'mini ?cart|(live|local|current|site) (clock|time)|back to top',
);

/** A menu if it is mostly links. A restaurant's menu is not. */
export const MENU = anyOf(
  'nav|navbar|navigation|subnav|topnav|sidenav|menu|menubar|megamenu|submenu|topbar|toolbar|masthead|' +
    'header|footer|share|sharing|social|languages?|locale',
);
export const SUBMENU = anyOf('sub ?(menu|nav)|mega ?(menu|nav)|dropdown|flyout');
export const SIDEBAR = anyOf('sidebar|side bar|rail|widget area');
export const MAIN_LIST = anyOf('(?<!related )product (list|grid)|search results');
export const SITE_HEADER = anyOf('(site|global) ?(header|nav)');
export const SITE_FOOTER = anyOf('(site|global|page|main) ?footer|colophon');

/** Boxes of links to other pages, with a teaser for each. */
export const TEASERS = anyOf(
  'related(posts?|articles?|products?|content|stories|news|links|items)?|recommend\\w*|recirc\\w*|similar|' +
    'trending|most (read|popular|viewed)|popular posts|read (next|also)|' +
    'more (stories|articles|from)|up ?sells?|cross ?sells?|also (bought|viewed|like)|recently viewed|' +
    'sponsored|promoted|(recent|latest) (posts|comments|entries)|prev next|post navigation',
);

/** Boilerplate if it has an email field. Without one it may be the newsletter itself. */
export const SIGN_UP = anyOf('newsletter|subscribe|sign ?up');
export const NEWSLETTER = anyOf('newsletter');

export const NOTICE = anyOf(
  'alerts?|notices?|announcements?|banner|incident|warning|emergency|(promo|hello|notification|message) bar|' +
    'hinweis|meldung|aviso|alerte|annonce|avviso',
);
export const NOT_NOTICE = anyOf('legal|copyright|privacy|trademark|logo|brand|footer');
export const BOOKING = anyOf(
  'calendar|kalender|calendrier|calendario|date ?picker|booking|(time)?slots?|appointments?|termine?',
);
export const HEADING = anyOf('title|heading|header|headline|label');

const ANY_HINT = new RegExp(
  [CONSENT, ALWAYS, MENU, SUBMENU, SIDEBAR, SITE_HEADER, SITE_FOOTER, TEASERS, SIGN_UP]
    .map(({ source }) => source)
    .join('|'),
);

/** An element's names if any matches a hint of boilerplate, or else ''. Most elements match none. */
export function hintsOf(element: Element): string {
  const names = namesOf(element);
  let found = hintCache.get(names);
  if (found === undefined) hintCache.set(names, (found = ANY_HINT.test(names) ? names : ''));
  return found;
}

export const TEASER_HEADING = new RegExp(
  '^(related|similar|recommended|you (may|might) also|more (from|stories|articles|like)|most (read|popular)|trending|' +
    'read (next|more|also)|(customers|people) (who|also)|frequently bought|recently viewed|sponsored|other articles|' +
    'ähnliche|verwandte|das könnte|mehr zum thema|meistgelesen|kunden kauften|' +
    '(articles|produits) (similaires|connexes|liés|associés)|à lire aussi|sur le même|vous aimerez|' +
    '(art[ií]culos|productos|produtos|noticias|artigos) relacionad|también te|te puede interesar|leia também|' +
    '(articoli|prodotti) correlati|gerelateerde|похожие|читайте также|рекомендуем|с этим товаром|podobne|関連|相关|관련)',
  'i',
);

export const SMALL_PRINT =
  /©|\(c\) \d{4}|all rights reserved|tous droits|alle rechte|todos los derechos|все права/i;
