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
  [
    'tags',
    'tag tags folder group category тег теги метка метки папка группа категория etiqueta etiquetas carpeta grupo categoría',
  ],
  ['headers', 'headers заголовки cabeceras encabezados'],
] as const;
export type Role = (typeof SYNONYMS)[number][0];

const ROLES = new Map(
  SYNONYMS.flatMap(([role, words]) => words.split(' ').map((word) => [fold(word), role] as const)),
);
/**
 * If a header has several known words, the earliest role here wins: "Page name" is a name, not a
 * URL.
 */
const PRECEDENCE: Role[] = [
  'exclude',
  'ignore',
  'headers',
  'tags',
  'interval',
  'selector',
  'name',
  'url',
];
/**
 * Words that do not affect a column's role. Any other unknown word, as in "User name", leaves it
 * without one.
 */
const FILLERS = new Set(
  'check watch product text lines http request time between in of to de del la en texto в на проверки страницы сайта страницу товара текст'
    .split(' ')
    .map(fold),
);

export interface Column {
  /** The column's header in the file. */
  label: string;
  role?: Role;
  unitMs?: number;
}

export function columnNamed(cell: string): Column {
  const label = tidyLine(cell);
  const spaced = label.replace(/(?<=\p{Ll})(?=\p{Lu}\p{Ll})/gu, ' ');
  const [words = [], aside = []] = spaced.split('(', 2).map((part) => part.match(/\p{L}+/gu) ?? []);
  const significant = words.filter((word) => !FILLERS.has(fold(word)));
  const unitMs = [...significant, ...aside].map(unitNamed).find(Boolean);
  const roles = significant.map((word) => ROLES.get(fold(word)) ?? (unitNamed(word) && 'interval'));
  // A unit alone, such as "Days", is not enough to mean an interval.
  const isKnown =
    roles.every(Boolean) && (significant.some((word) => !unitNamed(word)) || words.length > 1);
  const role = isKnown ? PRECEDENCE.find((one) => roles.includes(one)) : undefined;
  return { label, role, unitMs };
}

export const isAddress = (cell: string): boolean => !/\s/.test(cell) && looksLikeAddress(cell);

/**
 * Guesses the role of a column with no header. Selectors look like tags or notes, so they are never
 * guessed.
 */
export function roleByContent(cells: string[]): Role | undefined {
  const filled = cells.filter(Boolean);
  if (filled.length === 0) return undefined;
  if (filled.every((cell) => intervalIn(cell))) return 'interval';
  const isName = (cell: string): boolean => /\p{L}/u.test(cell) && !/^[.#/$]|:\/\//.test(cell);
  return filled.filter(isName).length > filled.length / 2 ? 'name' : undefined;
}
