/** Reads a workbook by its cells, with their fill colours, strike-through and links. */

import type { Element } from 'domhandler';
import { getElementsByTagName, textContent } from 'domutils';
import { parseDocument } from 'htmlparser2';
import { tidyLine } from '../../common/domain/text.js';

export type Files = Record<string, Uint8Array>;

/** The elements of this name, with or without a namespace prefix. */
export const elements = (
  parent: Parameters<typeof getElementsByTagName>[1] | undefined,
  name: string,
): Element[] =>
  getElementsByTagName((tag) => tag === name || tag.endsWith(`:${name}`), parent ?? []);

export const parsePart = (files: Files, path: string): ReturnType<typeof parseDocument> =>
  parseDocument(new TextDecoder().decode(files[path]), { xmlMode: true });

/** The targets of a part's relationships, by id. */
function targetsOf(files: Files, path: string): Map<string | undefined, string | undefined> {
  const part = parsePart(files, path.replace(/[^/]+$/, '_rels/$&.rels'));
  return new Map(elements(part, 'Relationship').map(({ attribs }) => [attribs.Id, attribs.Target]));
}

/** The hue at which each colour ends. */
const HUES = [
  [15, '🟥'],
  [42, '🟧'],
  [70, '🟨'],
  [170, '🟩'],
  [255, '🟦'],
  [335, '🟪'],
  [360, '🟥'],
] as const;

/** Empty for white. */
function squareOf(hex: string, isDarkened: boolean): string {
  const [red = 0, green = 0, blue = 0] = Buffer.from(hex.slice(-6), 'hex');
  const [most, least] = [Math.max(red, green, blue), Math.min(red, green, blue)];
  if (most - least < 12) return most < 100 ? '⬛' : most < 250 || isDarkened ? '⬜' : '';
  const angle = Math.atan2(Math.sqrt(3) * (green - blue), 2 * red - green - blue);
  const hue = ((angle * 180) / Math.PI + 360) % 360;
  return HUES.find(([end]) => hue <= end)?.[1] ?? '';
}

interface CellStyle {
  fill: string;
  isStruck: boolean;
}

/** By the index that a cell gives in its `s` attribute. */
function cellStylesOf(files: Files): CellStyle[] {
  const styles = parsePart(files, 'xl/styles.xml');
  const listed = (list: string, name: string): Element[] =>
    elements(elements(styles, list)[0], name);
  const [scheme] = elements(parsePart(files, 'xl/theme/theme1.xml'), 'clrScheme');
  const theme = ['lt1', 'dk1', 'lt2', 'dk2', ...[1, 2, 3, 4, 5, 6].map((n) => `accent${n}`)].map(
    (name) => {
      const [colour] = elements(scheme, name);
      return (
        elements(colour, 'srgbClr')[0]?.attribs.val ??
        elements(colour, 'sysClr')[0]?.attribs.lastClr
      );
    },
  );
  const fills = listed('fills', 'fill').map((fill) => {
    if (elements(fill, 'patternFill')[0]?.attribs.patternType !== 'solid') return '';
    const { rgb, theme: index, indexed, tint } = elements(fill, 'fgColor')[0]?.attribs ?? {};
    const hex = rgb ?? theme[Number(index)];
    return hex ? squareOf(hex, Number(tint) < 0) : `[colour ${indexed ?? index ?? ''}]`;
  });
  const struck = listed('fonts', 'font').map((font) =>
    elements(font, 'strike').some(({ attribs }) => !['0', 'false'].includes(attribs.val ?? '')),
  );
  return listed('cellXfs', 'xf').map(({ attribs }) => ({
    fill: fills[Number(attribs.fillId)] ?? '',
    isStruck: struck[Number(attribs.fontId)] ?? false,
  }));
}

function cellText(cell: unknown): string {
  // Fifteen digits are all that Excel shows, and other programs round the rest differently.
  if (typeof cell === 'number') return String(Number(cell.toPrecision(15)));
  if (!(cell instanceof Date))
    return typeof cell === 'string' || typeof cell === 'boolean' ? tidyLine(String(cell)) : '';
  const second = new Date(Math.round(cell.getTime() / 1000) * 1000).toISOString();
  const [day = '', time = ''] = second.slice(0, -5).replace(/:00$/, '').split('T');
  // A time with no date is stored as one on Excel's day zero.
  return day < '1900' ? time : time === '00:00' ? day : `${day} ${time}`;
}

/** Past this, an empty cell's colour is only the sheet's background. */
const MAX_COLUMNS = 400;

/** Adds to the rows what the library does not read. */
function addMarks(rows: string[][], files: Files, path: string, cellStyles: CellStyle[]): void {
  const [sheet, targets] = [parsePart(files, path), targetsOf(files, path)];
  const links = new Map(
    elements(sheet, 'hyperlink').map(({ attribs }) => [
      attribs.ref?.split(':')[0],
      targets.get(attribs['r:id']),
    ]),
  );
  for (const cell of elements(sheet, 'c')) {
    const [place, letters, number] =
      /^([A-Z]{1,3})([1-9]\d{0,6})$/.exec(cell.attribs.r ?? '') ?? [];
    const column = Buffer.from(letters ?? '').reduce((sum, code) => sum * 26 + code - 64, 0) - 1;
    if (!place || column >= MAX_COLUMNS) continue;
    const row = (rows[Number(number) - 1] ??= []);
    const { fill, isStruck } = cellStyles[Number(cell.attribs.s)] ?? {};
    // A program that writes a formula may leave its value for Excel to work out.
    const formula = textContent(elements(cell, 'v')) ? '' : textContent(elements(cell, 'f'));
    const text = formula ? `=${formula}` : (row[column] ?? '');
    row[column] = tidyLine(
      [fill, isStruck && text ? `~${text}~` : text, links.get(place)].join(' '),
    );
  }
}

/** A line for each row. An empty cell keeps its place, so that a value in another column is a change. */
export async function excelLines(
  archive: Buffer,
  files: Files,
): Promise<{ lines: string[]; headings: number[] }> {
  const { default: readExcel } = await import('read-excel-file/node');
  const [cellStyles, targets] = [cellStylesOf(files), targetsOf(files, 'xl/workbook.xml')];
  const sheets = elements(parsePart(files, 'xl/workbook.xml'), 'sheet');
  const [lines, headings]: [string[], number[]] = [[], []];
  for (const { sheet, data } of await readExcel(archive)) {
    headings.push(lines.push(`[${tidyLine(sheet)}]`) - 1);
    const rows = data.map((row) => row.map(cellText));
    const target = targets.get(
      sheets.find(({ attribs }) => attribs.name === sheet)?.attribs['r:id'],
    );
    if (target) addMarks(rows, files, `xl/${target.replace(/^\/?xl\//, '')}`, cellStyles);
    for (const cells of Object.values(rows)) {
      const used = cells.slice(0, cells.findLastIndex(Boolean) + 1);
      if (used.length > 0) lines.push(Array.from(used, (cell) => cell || '–').join(' | '));
    }
  }
  return { lines, headings };
}
