/** What a piece of text says about the box that it is in. */

const wholeWord = (words: string): RegExp => new RegExp(`(?<!\\p{L})(?:${words})(?!\\p{L})`, 'iu');

const AVAILABILITY = wholeWord(
  'open|closed|full|(?:un)?available|booked|sold out|in stock|out of stock|cancell?ed|waitlist|\\d+ left|' +
    'frei|geöffnet|geschlossen|ausgebucht|ausverkauft|belegt|verfügbar|ouvert|fermé|complet|épuisé|' +
    '(?:in)?disponib\\p{L}+|libres?|abierto|cerrado|agotado|completo|aberto|fechado|esgotado|aperto|chiuso|' +
    'esaurito|gesloten|uitverkocht|открыто|закрыто|свободно|занято|в наличии|мест нет',
);
/** In "Madrid: fully booked", these words outweigh the link beside them. */
const STATUS_CHARS = 30;

export const isAvailability = (text: string): boolean =>
  text.length <= STATUS_CHARS &&
  (AVAILABILITY.test(text) || /満席|空き|完売|售罄|已满|매진/.test(text));

/** More than a label such as "Menu" or a count such as "(3)": two words, an amount, or a time. */
export const isStatement = (text: string): boolean =>
  /[\p{L}\d][\s\p{P}]+[\p{L}\d]|\p{Sc}|[\u0E00-\u0E7F\u3040-\u9FFF\uAC00-\uD7AF]{3}/u.test(
    text.slice(0, 200),
  ) || isAvailability(text);

const SLOT_CHARS = 40;
const TIME =
  /(?<![\d.])(?:[01]?\d|2[0-3])(?:[:h][0-5]\d|\.[0-5][05]| ?[ap]\.?m\b| ?uhr|h\b|[時시])/i;
const DATE = /\d[./]\d\d?[./]|\b\d\d?\/\d\d?\b|\d{4}-\d\d-\d\d|\d ?[日일]/;
const DAY_OR_MONTH = wholeWord(
  '(?:jan|feb|mar|apr|ma[yi]|jun|jul|aug|sep|o[ck]t|nov|de[cz]|mär|fév|avr|jui|aoû|déc|ene|abr|ago|dic|' +
    'gen|mag|giu|lug|set|ott|fev|out|mon|tue|wed|thu|fri|sat|sun|die|mit|don|fre|sam|son|lun|mer|jeu|ven|' +
    'dim|mié|jue|vie|sáb|dom|янв|фев|мар|апр|ма[йя]|июн|июл|авг|сен|окт|ноя|дек)\\p{L}{0,7}|' +
    'mo|di|mi|do|fr|sa|so|пн|вт|ср|чт|пт|сб|вс',
);

/** The label of a time or a day that can be chosen: "09:30", "Tue 14". "March 2025" is an archive. */
export const isSlot = (text: string): boolean =>
  text.length <= SLOT_CHARS &&
  /(?<!\d)\d\d?(?!\d)/.test(text) &&
  (TIME.test(text) || DATE.test(text) || (DAY_OR_MONTH.test(text) && !/\(\d+\)$/.test(text)));

export const isDayNumber = (text: string): boolean =>
  text.length <= 2 && /^(?:[0-2]?\d|3[01])$/.test(text);
