/** Reads Word and Excel files by their text and their cells. */

import { createHash } from 'node:crypto';
import { isTag } from 'domhandler';
import { textContent } from 'domutils';
import { LIMITS } from '../../common/domain/limits.js';
import { FailureError } from '../../common/domain/reading/failure.js';
import { tidyLine } from '../../common/domain/text.js';
import { sizeAndHash } from './binary.js';
import { elements, excelLines, parsePart, type Files } from './excel.js';
import { parseHtml } from './html/parse.js';
import { visibleLines } from './html/visible-text.js';
import { withoutSelectors, type Reader } from './source.js';

/** Higher than the body limit, because XML takes far more room than its text. */
const UNPACKED_BYTES = 4 * LIMITS.bodyBytes;

/**
 * The same files in an archive that is not compressed. No more is unpacked than each entry declares,
 * and the libraries, which have no limits of their own, see only what was counted.
 */
async function unpacked(zip: Buffer): Promise<{ files: Files; archive: Buffer }> {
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
  return { files, archive: Buffer.from(zipSync(files, { level: 0 })) };
}

/** The text of the page headers or footers, which the library leaves out. */
function marginLines(files: Files, kind: 'header' | 'footer'): string[] {
  const lines = Object.keys(files)
    .filter((path) => path.startsWith(`word/${kind}`))
    .sort()
    .flatMap((path) => elements(parsePart(files, path), 'p'))
    .map((paragraph) => tidyLine(textContent(elements(paragraph, 't'))));
  return [...new Set(lines)].filter(Boolean);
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
    .replace(/<a href="(https?:[^"]+)"[^>]*>(.*?)<\/a>/g, (_, url: string, text: string) =>
      text === url ? url : `${text} ${url}`,
    )
    .replace(/<\/?s>/g, '~');
  return parseHtml(html)
    .children.filter(isTag)
    .flatMap((root) => visibleLines(root));
}

/** A file that cannot be read, or has too much text or none, is left to be watched by its hash. */
export const readOffice: Reader = async ({ bytes }) => {
  if (bytes.toString('latin1', 0, 4) !== 'PK\x03\x04' || !bytes.includes('[Content_Types].xml'))
    return undefined;
  try {
    const { files, archive } = await unpacked(bytes);
    const kind = 'xl/workbook.xml' in files ? 'excel' : 'word';
    const { lines, headings } =
      kind === 'excel'
        ? await excelLines(archive, files)
        : {
            lines: [
              ...marginLines(files, 'header'),
              ...(await wordLines(archive)),
              ...marginLines(files, 'footer'),
            ],
            headings: [],
          };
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
