import { fold, tidyLine } from '../../../../common/domain/text.js';
import { looksLikeAddress } from '../../../input/address.js';
import { intervalIn, unitNamed } from './interval.js';

const SYNONYMS = [
  [
    'url',
    'url urls uri link links href address website site page webpage feed xmlurl ссылка ссылки адрес сайт страница enlace enlaces dirección vínculo sitio página web',
  ],
  ['name', 'name title label название наименование имя заголовок nombre título'],
  [
    'selector',
    'selector selectors css xpath jsonpath filter filters include селектор фильтр filtro',
  ],
  [
    'interval',
    'interval every frequency period recheck интервал частота период периодичность intervalo frecuencia cada',
  ],
  ['ignore', 'ignore ignored игнорировать игнор пропускать ignorar omitir'],
  ['exclude', 'exclude excludes excluded subtractive исключить исключения excluir exclusiones'],
  ['headers', 'headers заголовки cabeceras encabezados'],
] as const;
export type Role = (typeof SYNONYMS)[number][0];

const ROLES = new Map(
  SYNONYMS.flatMap(([role, words]) => words.split(' ').map((word) => [fold(word), role] as const)),
);
/** Of "Page name" or "Exclude selector", the word that says more. */
const PRECEDENCE: Role[] = ['exclude', 'ignore', 'headers', 'interval', 'selector', 'name', 'url'];
/** Words that leave a column's meaning as it is. Any other, as in "User name", changes it. */
const FILLERS = new Set(
  'check watch product text lines http request time between in of to de del la en texto в на проверки страницы сайта страницу товара текст'
    .split(' ')
    .map(fold),
);

export interface Column {
  /** As the file calls it. */
  label: string;
  role?: Role;
  unitMs?: number;
}

export function columnNamed(cell: string): Column {
  const label = tidyLine(cell);
  const spaced = label.replace(/(?<=\p{Ll})(?=\p{Lu}\p{Ll})/gu, ' ');
  const [words = [], aside = []] = spaced.split('(', 2).map((part) => part.match(/\p{L}+/gu) ?? []);
  const telling = words.filter((word) => !FILLERS.has(fold(word)));
  const unitMs = [...telling, ...aside].map(unitNamed).find(Boolean);
  const roles = telling.map((word) => ROLES.get(fold(word)) ?? (unitNamed(word) && 'interval'));
  // "Days" alone may count anything.
  const isKnown =
    roles.every(Boolean) && (telling.some((word) => !unitNamed(word)) || words.length > 1);
  const role = isKnown ? PRECEDENCE.find((one) => roles.includes(one)) : undefined;
  return { label, role, unitMs };
}

export const isAddress = (cell: string): boolean => !/\s/.test(cell) && looksLikeAddress(cell);

/** With no header to go by. A selector cannot be told from a tag or a note, so none is guessed. */
export function roleByContent(cells: string[]): Role | undefined {
  const filled = cells.filter(Boolean);
  if (filled.length === 0) return undefined;
  if (filled.every((cell) => intervalIn(cell))) return 'interval';
  const isName = (cell: string): boolean => /\p{L}/u.test(cell) && !/^[.#/$]|:\/\//.test(cell);
  return filled.filter(isName).length > filled.length / 2 ? 'name' : undefined;
}
