/** Finds the link to a list's next page. The pager is usually outside what is read, so all of the page is searched. */

import { isTag, isText, type AnyNode, type Element } from 'domhandler';
import { LIMITS } from '../../../common/domain/limits.js';
import { withoutTokens } from '../../../common/domain/reading/address-tokens.js';
import { namesOf } from '../content/hints.js';
import { parentOf, rawText } from '../html/elements.js';

const NEXT = new RegExp(
  '^(?:(?:go to )?(?:the )?next(?: page| results| \\d+)?|older(?: posts| entries| articles| news)?|' +
    '(?:zur )?nächsten?(?: seite)?|weiter|vor|ältere(?: beiträge| artikel)?|(?:page )?suivante?|(?:página )?siguiente|' +
    'próxim[ao](?: página)?|(?:página )?seguinte|(?:pagina )?successiv[ao]|avanti|volgende(?: pagina)?|następna(?: strona)?|dalej|' +
    'další|nästa|neste|næste|seuraava|sonraki|далее|дальше|впер[её]д|следующая(?: страница)?|наступна|' +
    '次へ?|次のページへ?|次の\\d+件|下一?[页頁]|다음(?: 페이지)?|التالي|הבא|berikutnya|selanjutnya)$',
  'iu',
);
const ARROWS = /[\s›»>→❯⟩▶►＞←«‹.…]+/g;
const PAGER =
  / (pagination|pager|paging|paginat\w+|pages|page (nav\w*|numbers?|links?|item)|pagenav\w*) /;
const PAGE_ADDRESS = /(page|seite|pagina|[?&](p|pg|start|offset|from|skip))[-=/_]?\d/i;
const OTHER_NEXT = / (carousel|slider|slick|swiper|gallery|calendar|month|lightbox) /;

function namesAround(element: Element): string {
  let names = '';
  let above: Element | undefined = element;
  for (let level = 0; above && level < 4; level++) {
    names += namesOf(above);
    above = parentOf(above);
  }
  return names;
}

/** True if what stands before the link is the page's own number: one less, and marked or not a link. */
function followsCurrent(link: Element, number: number, isOwn: (link: Element) => boolean): boolean {
  const textOf = (node: AnyNode): string =>
    isText(node) ? node.data : isTag(node) ? rawText(node) : '';
  let node: AnyNode | null = link;
  for (let steps = 0; node && steps < 8; steps++) {
    const before: AnyNode | null = node.prev;
    node = before ?? node.parent;
    const digits = before ? /(\d+)\D*$/.exec(textOf(before).slice(0, 100))?.[1] : undefined;
    if (!before || !digits) continue;
    if (Number(digits) !== number - 1) return false;
    if (!isTag(before)) return true;
    const anchor = [before, ...before.children.filter(isTag)].find(({ name }) => name === 'a');
    return (
      !anchor ||
      isOwn(anchor) ||
      / (current|active|selected) /.test(namesOf(before) + namesOf(anchor))
    );
  }
  return false;
}

export function nextPage(elements: Element[], base: string, pageUrl: string): string | undefined {
  const own = URL.parse(withoutTokens(pageUrl));
  function addressOf({ attribs: { href = '' } }: Element): string | undefined {
    const bare = withoutTokens(href.trim());
    if (/^(#|$)/.test(bare) || bare.length > LIMITS.addressChars) return undefined;
    const url = URL.parse(bare, base);
    return url && url.origin === own?.origin && url.href !== own.href
      ? URL.parse(href, base)?.href
      : undefined;
  }

  /** 0 if it does not lead to the next page. The surer the sign, the higher. */
  function rankOf(element: Element): number {
    const { rel = '', href = '', title = '', 'aria-label': label = '' } = element.attribs;
    if (/(^|\s)next(\s|$)/i.test(rel)) return 5;
    if (element.name !== 'a') return 0;
    const text = rawText(element).trim();
    if (text.length > 40) return 0;
    const isWorded = [text, label, title].some(
      (one) => one && NEXT.test(one.replace(ARROWS, ' ').trim()),
    );
    const isNamed = namesOf(element).includes(' next ');
    const isArrow = /^[›>→❯⟩▶►＞»]$|^>>$/.test(text);
    if (!isWorded && !isNamed && !isArrow && !/^\d{1,4}$/.test(text)) return 0;
    const names = namesAround(element);
    const isPaging = PAGER.test(names) || PAGE_ADDRESS.test(withoutTokens(href));
    if (isWorded) return isPaging ? 4 : Number(!OTHER_NEXT.test(names));
    if (!isPaging || / last /.test(namesOf(element))) return 0;
    if (isNamed) return 4;
    // Beside a single arrow or numbers, a double one leads to the last page.
    if (isArrow) return /»|>>/.test(text) ? 1 : 2;
    return followsCurrent(element, Number(text), (link) => !addressOf(link)) ? 3 : 0;
  }

  let [best, most]: [string | undefined, number] = [undefined, 0];
  for (const element of elements) {
    if (element.name !== 'a' && element.name !== 'link') continue;
    const rank = rankOf(element);
    const address = rank > most ? addressOf(element) : undefined;
    if (address) [best, most] = [address, rank];
  }
  return best;
}
