import type { Element } from 'domhandler';

/** What the authors of pages call their furniture. */

/** An element's names as words: `siteNav__item` gives ` site nav item `. */
export function namesOf({ name, attribs }: Element): string {
  const {
    id,
    class: classes,
    'aria-label': label,
    'data-testid': testId,
    'data-component': component,
  } = attribs;
  if (!id && !label && !testId && !component && !name.includes('-')) return wordsIn(classes ?? '');
  const written = [name.includes('-') && name, id, classes, label, testId, component]
    .filter(Boolean)
    .join(' ');
  return wordsIn(written);
}

/** The same few classes stand on most of a page's elements. */
let known = new Map<string, string>();
let hinting = new Map<string, string>();

/** What is remembered holds on to the page that it is from, so it goes with each page. */
export function forgetNames(): void {
  [known, hinting] = [new Map<string, string>(), new Map<string, string>()];
}

function wordsIn(written: string): string {
  const found = known.get(written);
  if (found !== undefined) return found;
  const kept = written
    .slice(0, 500)
    .split(/\s+/)
    .filter((one) => !/^(has|with|no|without|is|tag|category)[-_]|[:[(]/.test(one));
  const words = ` ${kept
    .join(' ')
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .replace(/[^a-z]+/g, ' ')} `;
  known.set(written, words);
  return words;
}

const anyOf = (words: string): RegExp => new RegExp(` (${words}) `);

export const CONSENT =
  /cookie|consent|gdpr|onetrust|didomi|usercentrics|tarteaucitron|axeptio|truste| cmp /;
export const CONSENT_WORDS = /cookie|куки|ciasteczk|çerez|クッキー|your privacy|consent/i;

/** Furniture whatever it holds. */
export const ALWAYS = anyOf(
  'breadcrumbs?|advertisement|adsbygoogle|ad (slot|unit|banner)|outbrain|taboola|skip (link|links|to)|' +
    'mini ?cart|(live|local|current|site) (clock|time)|back to top',
);

/** Furniture if it is made of links. */
export const LINKED = anyOf(
  'nav|navbar|navigation|subnav|topnav|sidenav|menu|menubar|megamenu|submenu|topbar|toolbar|masthead|' +
    'header|footer|sidebar|side bar|rail|widget|share|sharing|social|tags|languages?|locale|promos?',
);

/** Boxes that lead elsewhere, with a teaser for each link. */
export const TEASERS = anyOf(
  'related\\w*|recommend\\w*|recirc\\w*|similar|trending|most (read|popular|viewed)|popular posts|read (next|also)|' +
    'more (stories|articles|from)|up ?sells?|cross ?sells?|also (bought|viewed|like)|recently viewed|' +
    'sponsored|promoted|(recent|latest) (posts|comments)|prev next|post navigation',
);

/** The page's own frame, and what is laid over it. */
export const FRAME = anyOf(
  '(site|global|page|main) ?footer|(site|global) ?(header|nav)|colophon|(promo|promotion|promotional|marketing|sale) (bar|banner|box|strip)|' +
    'announcement bar|hello bar|popup|modal',
);

/** Furniture if it has a field to fill in. Without one it may be the newsletter itself. */
export const SIGN_UP = anyOf('newsletter|subscribe|sign ?up');

export const PROMOTION = anyOf('promo|promos|promotion|promotions|cta');

const ANY_HINT = new RegExp(
  [CONSENT, ALWAYS, LINKED, TEASERS, FRAME, SIGN_UP, PROMOTION]
    .map(({ source }) => source)
    .join('|'),
);

/** An element's names, or nothing if none of the hints above is among them, as with most. */
export function hintsOf(element: Element): string {
  const names = namesOf(element);
  const found = hinting.get(names) ?? (ANY_HINT.test(names) ? names : '');
  hinting.set(names, found);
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
