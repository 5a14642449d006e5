/** Reads Word and Excel files by their text and their cells. */

import { createHash } from 'node:crypto';
import { isTag } from 'domhandler';
import { LIMITS } from '../../common/domain/limits.js';
import { FailureError } from '../../common/domain/reading/failure.js';
import { tidyLine } from '../../common/domain/text.js';
import { sizeAndHash } from './binary.js';
import { parseHtml } from './html/parse.js';
import { visibleLines } from './html/visible-text.js';
import { withoutSelectors, type Reader } from './source.js';

/** Higher than the body limit, because XML takes far more room than its text. */
const UNPACKED_BYTES = 4 * LIMITS.bodyBytes;

/**
 * The same files in an archive that is not compressed. No more is unpacked than each entry declares,
 * and the libraries, which have no limits of their own, see only what was counted.
 */
async function unpacked(zip: Buffer): Promise<{ names: string[]; archive: Buffer }> {
  const { unzipSync, zipSync } = await import('fflate');
  let total = 0;
  const files = unzipSync(zip, {
    filter({ name, size, originalSize }) {
      const isWanted = /^(\[Content_Types]|_rels\/|word\/|xl\/(?!media\/))/.test(name);
      total += 1 + (isWanted ? Math.max(size, originalSize) : 0);
      if (total > UNPACKED_BYTES) throw new FailureError('unpacks-too-large');
      return isWanted;
    },
  });
  return { names: Object.keys(files), archive: Buffer.from(zipSync(files, { level: 0 })) };
}

async function wordLines(buffer: Buffer): Promise<string[]> {
  const { default: mammoth } = await import('mammoth');
  const convertImage = mammoth.images.imgElement(async (image) => ({
    src: createHash('sha256')
      .update(await image.readAsBuffer())
      .digest('hex')
      .slice(0, 8),
  }));
  const options = { convertImage, includeEmbeddedStyleMap: false, externalFileAccess: false };
  const { value } = await mammoth.convertToHtml({ buffer }, options);
  // These say something that the words alone do not.
  const html = value
    .replace(/<img [^>]*src="(\w+)"[^>]*>/g, ' [picture $1] ')
    .replace(/<input [^>]*checked[^>]*>/g, '☑')
    .replace(/<\/?s>/g, '~');
  return parseHtml(html)
    .children.filter(isTag)
    .flatMap((root) => visibleLines(root));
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

/** A line for each row. An empty cell keeps its place, so that a value in another column is a change. */
async function excelLines(buffer: Buffer): Promise<{ lines: string[]; headings: number[] }> {
  const { default: readExcel } = await import('read-excel-file/node');
  const [lines, headings]: [string[], number[]] = [[], []];
  for (const { sheet, data } of await readExcel(buffer)) {
    headings.push(lines.push(`[${tidyLine(sheet)}]`) - 1);
    for (const row of data) {
      const cells = row.map(cellText);
      const used = cells.slice(0, cells.findLastIndex(Boolean) + 1);
      if (used.length > 0) lines.push(used.map((cell) => cell || '–').join(' | '));
    }
  }
  return { lines, headings };
}

/** A file that cannot be read, or has too much text or none, is left to be watched by its hash. */
export const readOffice: Reader = async ({ bytes }) => {
  if (bytes.toString('latin1', 0, 4) !== 'PK\x03\x04' || !bytes.includes('[Content_Types].xml'))
    return undefined;
  try {
    const { names, archive } = await unpacked(bytes);
    const kind = names.includes('xl/workbook.xml') ? 'excel' : 'word';
    const { lines, headings } =
      kind === 'excel'
        ? await excelLines(archive)
        : { lines: await wordLines(archive), headings: [] };
    const text = lines.join('\n');
    if (lines.length === headings.length || Buffer.byteLength(text) > LIMITS.textBytes)
      return undefined;
    const sections = headings.flatMap((line): [number, number][] => [
      [line, -1],
      [line + 1, line],
    ]);
    const layout = { sections, features: [], revealed: [] };
    return withoutSelectors({ kind, title: '', text, layout, former: sizeAndHash(bytes) });
  } catch (error) {
    if (error instanceof FailureError) throw error;
    return undefined;
  }
};
