/** What a short piece of an item's text is: a label, a counter, a date or a price. */

import { CURRENCY } from '../../../common/domain/numbers/currency.js';

const ACTION = new RegExp(
  '^[^\\p{L}\\d]*(?:' +
    '(?:read|learn|see|view|show|find out|discover|explore)(?: (?:more|all|in|this|category|the|full|story|article|post|details?|products?|job|offer|now|options))*|' +
    'more(?: info(?:rmation)?| details)?|full (?:story|article)|details?|info|continue(?: reading)?|(?:click )?here|link|permalink|open|go|' +
    '(?:apply|buy|shop|book|order|register|watch|listen)(?: now)?|add to \\p{L}+(?: list)?|quick ?(?:view|shop|add|look|buy)|' +
    '(?:select|choose) options?|compare|save|share|reply|edit|flag|report|quote|hide|discuss|download(?: pdf)?|pdf|docx?|xlsx?|html|zip|' +
    'mehr(?: erfahren| lesen| dazu)?|weiter(?:lesen)?|zum artikel|herunterladen|in den warenkorb|merken|' +
    'lire la suite|en savoir plus|voir(?: plus| le produit)?|détails|télécharger|ajouter au panier|aperçu rapide|' +
    '(?:leer|ver) más|descargar|añadir al carrito|(?:leia|saiba|ver) mais|baixar|comprar|leggi (?:tutto|di più)|scarica|' +
    'lees meer|czytaj więcej|więcej|pobierz|подробнее|читать(?: далее)?|скачать|в корзину|купить|' +
    '続きを読む|詳細|詳しく見る|もっと見る|更多|详情|下载|더보기' +
    ')(?: ?\\([^)]*\\))?[^\\p{L}\\d]*$',
  'iu',
);
/** The label of a button or a link, which says nothing about the item. */
export const isAction = (text: string): boolean =>
  text.length <= 40 ? ACTION.test(text) : /^(read more|continue reading)\b/i.test(text);

const READ_MORE =
  /^\W*(read more|continue reading|full (story|article)|(view )?details|weiterlesen|lire la suite|leer más|leia mais|подробнее|читать далее|続きを読む)\W*$/i;
/** A label that leads to the item itself. */
export const isReadMore = (text: string): boolean => text.length <= 25 && READ_MORE.test(text);

const COUNTED =
  'comments?|repl(?:y|ies)|answers?|views?|points?|votes?|likes?|reviews?|ratings?|stars?|posts?|shares?|applicants?|' +
  'kommentare?|antworten|aufrufe|bewertungen|commentaires?|réponses?|vues|avis|comentarios?|respuestas?|visitas|' +
  'comentários?|commenti|risposte|коммент\\p{L}*|просмотр\\p{L}*|ответ\\p{L}*|отзыв\\p{L}*';
const COUNTER = new RegExp(
  `^\\W*\\d[\\d.,]* ?[km]? ?(?:${COUNTED})(?!\\p{L})|^(?:${COUNTED}):? ?\\(?\\d[\\d.,km]*\\)?$|^(?:${COUNTED}):?$|out of 5`,
  'iu',
);
export const isCounter = (text: string): boolean => text.length <= 40 && COUNTER.test(text);

const MONTH =
  '(?:jan(?:uary?|vier|v)?|feb(?:ruary?|rero|braio)?|mar(?:ch|s|zo|ço)?|apr(?:ile?)?|ma[yi]o?|jun[ei]?o?|jul[yi]?o?|aug(?:ust)?|' +
  'sep(?:t|t?i?embre|tember)?|o[ck]t(?:ober|obre|ubre)?|nov(?:ember|i?embr[eo])?|de[cz](?:ember|embro)?|märz?|févr?(?:ier)?|avr(?:il)?|' +
  'juin|juil(?:let)?|août|déc(?:embre)?|ene(?:ro)?|abr(?:il)?|ago(?:sto)?|dic(?:i?embre)?|gennaio|maggio|giugno|luglio|' +
  'settembre|ottobre|janeiro|fevereiro|junho|julho|setembro|outubro|(?:янв|фев|мар|апр|мая|июн|июл|авг|сен|окт|ноя|дек)\\p{L}{0,5})\\.?(?!\\p{L})';
const DATE = new RegExp(
  [
    '\\d{4}[-./]\\d\\d?[-./]\\d\\d?(?!\\d)',
    '(?<![\\d.])\\d\\d?[-./]\\d\\d?[-./](?:\\d{4}|\\d\\d)(?![\\d.])',
    '(?:\\d{4} ?[年년] ?)?\\d\\d? ?[月월] ?\\d\\d? ?[日일]',
    `(?<!\\d)\\d\\d?(?:\\.|st|nd|rd|th|er)?[ -](?:de )?${MONTH}(?:,?[ -](?:de )?\\d{4})?`,
    `(?<!\\p{L})${MONTH} \\d\\d?(?:st|nd|rd|th)?(?!\\d)(?:,? \\d{4})?`,
    '\\d+ ?\\p{L}{1,8} (?:ago|назад)',
    '(?:vor|il y a|hace|há) \\d+ \\p{L}+',
  ].join('|'),
  'iu',
);
/** Longer text only mentions a date or a price. */
const FIELD_CHARS = 90;

export const dateIn = (text: string): string | undefined =>
  text.length <= FIELD_CHARS && /\d/.test(text) ? DATE.exec(text)?.[0] : undefined;

const MONEY = new RegExp(
  `${CURRENCY} ?\\d(?:[\\d.,]*\\d)?|\\d[\\d.,]*(?: \\d{3}[\\d.,]*)*-? ?${CURRENCY}`,
  'u',
);

export const moneyIn = (text: string): string | undefined =>
  text.length <= FIELD_CHARS && /\d/.test(text) ? MONEY.exec(text)?.[0] : undefined;

export const hasWords = (text: string): boolean => /\p{L}.*?\p{L}/u.test(text);

const BADGE =
  /^\W*(new|neu|nouveau|nuevo|sale|hot|top|featured|sponsored|pinned|sticky|sold out|best ?seller|video)\W*$/i;

/** False for a label, a badge, a rank, a counter, and a date or a price with little around it. */
export function canBeTitle(text: string): boolean {
  if (!hasWords(text) || isAction(text)) return false;
  if (text.length > 40) return true;
  if (BADGE.test(text) || isCounter(text)) return false;
  const value = dateIn(text) ?? moneyIn(text);
  return !value || /\p{L}{6}|\p{L}{3} \p{L}{3}|\p{Lo}{3}/u.test(text.replace(value, '#'));
}

/** A Chinese or Japanese character says about as much as three letters. */
export const lengthOf = (text: string): number =>
  text.length + 2 * (text.match(/[\u3040-\u9FFF\uAC00-\uD7AF]/g)?.length ?? 0);
