/** Tells an object's id, title, link, price and date by the names of its fields. */

import { LIMITS } from '../../../common/domain/limits.js';
import { priceIn } from '../../../common/domain/numbers/amount.js';
import { currencyIn } from '../../../common/domain/numbers/currency.js';
import { canonicalLink, type ItemSummary } from '../../../common/domain/reading/list.js';
import { clip, tidyTitle } from '../../../common/domain/text.js';
import { isWebAddress } from '../../../common/infra/net/web-address.js';
import type { JsonNode } from './flatten.js';
import { isPlainString, printScalar } from './parse.js';

/** Values by name, in lower case and without separators: `html_url` is `htmlurl`. */
export type Fields = Map<string, string>;

/** Each list is in order of preference. */
const names = (list: string): string[] => list.split(' ');
const IDS = names('id uuid guid objectid uid slug key sku');
const TITLES = names(
  'title headline subject jobtitle name displayname fullname productname label tagname titel titre titulo nombre version filename',
);
const LINKS = names(
  'htmlurl absoluteurl hostedurl weburl permalink canonicalurl url link href linkshtml linksweb uri path',
);
const PRICES = names('saleprice currentprice price priceamount preis prix precio rent cost');
const CURRENCIES = names('currency currencycode pricecurrency pricecurrencycode');
const DATES = names(
  'date publishedat published datepublished pubdate publicationdate postedat dateposted releasedate createdat created startdate start',
);
const DETAILS = names(
  'status state availability company companyname location city address salary employmenttype department category author summary description',
);
/** An object stands for one of these, as in `title: {rendered}` and `price: {amount}`. */
const MAIN_VALUES = names('rendered name text label amount value href en');

/** These hold the object's own fields: `edges[].node`, `hits[]._source`. */
const WRAPPER = /^(node|source|attributes|fields|properties|data|item|document)$/;
const OTHER_LINK = /(url|link)$/;
const NOT_A_PAGE = /image|img|photo|picture|thumb|avatar|icon|logo|cover|api/;
const MEASURE = /^(value|val|count|doccount|total|[xyv])$/;
const DATE = /^\d{4}-\d\d(-\d\d([T ][\d:.+Z-]+)?)?$/;
const DETAIL_CHARS = 100;

export const plainName = (key: string): string => key.toLowerCase().replace(/[_\s@$-]/g, '');

function firstOf(fields: Fields, wanted: string[]): string | undefined {
  const name = wanted.find((one) => fields.has(one));
  return name && fields.get(name);
}

function textOf({ scalar }: JsonNode): string {
  if (isPlainString(scalar)) return scalar.trim();
  return typeof scalar === 'string' || typeof scalar === 'number' ? printScalar(scalar) : '';
}

/** Empty for an array or a scalar. It looks only `depth` objects down, which keeps the search linear. */
export function fieldsOf({ children }: JsonNode, depth = 2): Fields {
  const fields: Fields = new Map();
  const add = (name: string, text: string | undefined): unknown =>
    text && !fields.has(name) && fields.set(name, text);
  const nested: [string, Fields][] = [];
  for (const [key, child] of children ?? []) {
    if (typeof key === 'number') break;
    if (!child.children) add(plainName(key), textOf(child));
    else if (depth > 0) nested.push([plainName(key), fieldsOf(child, depth - 1)]);
  }
  // `source: {name}` beside a title is the publisher, and not a wrapper.
  const mayWrap = !firstOf(fields, TITLES);
  for (const [name, inner] of nested) {
    const isWrapper = mayWrap && (WRAPPER.test(name) || children?.size === 1);
    if (!isWrapper) add(name, firstOf(inner, MAIN_VALUES));
    for (const [innerName, text] of inner) add(isWrapper ? innerName : name + innerName, text);
  }
  return fields;
}

function resolveLink(written: string, base: string | undefined): string | undefined {
  if (written.length > LIMITS.addressChars || /\s/.test(written) || !/[/?.]/.test(written))
    return undefined;
  const url = URL.parse(written, base);
  if (url && isWebAddress(url)) return url.href;
  // A local file has no address to resolve its links against.
  return url?.protocol === 'file:' && !URL.canParse(written) ? written.toWellFormed() : undefined;
}

function linkOf(fields: Fields, base: string | undefined): string | null {
  const others = [...fields.keys()].filter((one) => OTHER_LINK.test(one) && !NOT_A_PAGE.test(one));
  for (const name of [...LINKS, ...others]) {
    const written = fields.get(name);
    // A `path` that is relative is more often a file's than a page's.
    if (!written || (name === 'path' && !written.startsWith('/'))) continue;
    const link = resolveLink(written, base);
    if (link) return link;
  }
  return null;
}

/** `job_id` is an item's own id in `jobs`, and a reference to something else anywhere else. */
const ownId = (fields: Fields, arrayName: string): string | undefined =>
  firstOf(fields, [...IDS, `${arrayName.replace(/s$/, '')}id`]);

export const namesItself = (fields: Fields): boolean =>
  firstOf(fields, [...IDS, ...TITLES]) !== undefined;

const isWords = (text: string): boolean =>
  /\p{L}/u.test(text) && !DATE.test(text) && !/^(https?:)?\//.test(text);

/** `{id, time, temperature}` or `{label, value}`: a point of a chart, which is better compared by its lines. */
function isDataPoint(fields: Fields): boolean {
  const rest = [...fields].filter(([name]) => !IDS.includes(name) && !TITLES.includes(name));
  if (rest.some(([, text]) => isWords(text))) return false;
  const title = firstOf(fields, TITLES);
  if (title === undefined || DATE.test(title)) return !firstOf(fields, PRICES);
  return rest.length > 0 && rest.every(([name]) => MEASURE.test(name));
}

export interface Identity {
  id: string;
  /** Undefined if no field is named as a title. */
  title: string | undefined;
  link: string | null;
}

/** Undefined if the object is not an item. */
export function identityOf(
  fields: Fields,
  arrayName: string,
  base: string | undefined,
): Identity | undefined {
  const link = linkOf(fields, base);
  const title = tidyTitle(firstOf(fields, TITLES) ?? '') || undefined;
  const id = ownId(fields, arrayName) ?? (link ? canonicalLink(link) : title);
  return id === undefined || (!link && isDataPoint(fields)) ? undefined : { id, title, link };
}

const readable = (text: string): string =>
  tidyTitle(text.slice(0, 1000).replace(/<\/?[a-z][^<>]*>/gi, ' '));

function offerOf(fields: Fields): Pick<ItemSummary, 'price' | 'currency'> & { shown?: string } {
  const written = firstOf(fields, PRICES)?.slice(0, DETAIL_CHARS);
  if (written === undefined) return {};
  // A bare number is written as JSON writes it, so "1.299" is not a thousand.
  const isBare = /^\d+(\.\d+)?$/.test(written);
  const price = isBare ? Number(written) : priceIn(written);
  if (price === null) return {};
  const currency = currencyIn(firstOf(fields, CURRENCIES)?.slice(0, DETAIL_CHARS) ?? written);
  if (!currency) return { price, shown: written };
  return { price, currency, shown: isBare ? `${written} ${currency}` : written };
}

export function summaryOf(fields: Fields, { id, title: named, link }: Identity): ItemSummary {
  const sentence = (): string | undefined =>
    [...fields.values()].find((text) => text.includes(' ') && isWords(text));
  const title = named ?? (readable(sentence() ?? '') || tidyTitle(id));
  const { shown, ...offer } = offerOf(fields);
  const date = tidyTitle(firstOf(fields, DATES) ?? '');
  const facts = DETAILS.map((name) => readable(fields.get(name) ?? '')).filter(
    (text) => isWords(text) && text !== title,
  );
  // A date in seconds since 1970 says nothing to a person.
  const details = [facts.slice(0, 2), [readable(shown ?? ''), /^\d{9,}$/.test(date) ? '' : date]]
    .map((parts) => clip(parts.filter(Boolean).join(' · '), DETAIL_CHARS))
    .filter(Boolean);
  return { title, link, details, ...offer, ...(date && { date }) };
}
