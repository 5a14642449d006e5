import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { z } from 'zod';
import { messageOf, OperatorError } from '../../common/infra/runtime/operator-error.js';
import { FORMAT_VERSION } from '../../common/models/format.js';
import { SECTIONS, type Section } from './contents.js';

const headerSchema = z.object({ pagebell: z.literal('backup'), format: z.number() });
const lineSchema = z.union([
  z.object({ in: z.string(), document: z.looseObject({}) }),
  z.object({ documents: z.number() }),
]);
const LONGEST_LINE = 100_000_000;

export const refusal = (why: string): OperatorError =>
  new OperatorError(`${why} Nothing was changed.`);
const FOREIGN =
  'That is not a Pagebell backup. For an /export, or another tool’s file, use pagebell import.';

async function* linesIn(path: string): AsyncGenerator<string> {
  const text = pipeline(createReadStream(path), createGunzip(), () => undefined).setEncoding(
    'utf8',
  );
  let open = '';
  for await (const chunk of text) {
    const [rest = '', ...lines] = String(chunk).split('\n');
    open += rest;
    for (const line of lines) {
      yield open;
      open = line;
    }
    if (open.length > LONGEST_LINE) throw refusal(FOREIGN);
  }
}

function named(error: unknown, line: number): OperatorError {
  if (error instanceof OperatorError) return error;
  if (error instanceof Error && 'syscall' in error)
    return refusal(`Cannot read the backup (${error.message}).`);
  if (error instanceof Error && 'code' in error && error.code === 'Z_BUF_ERROR')
    return refusal('The backup is cut off.');
  const detail = error instanceof z.ZodError ? z.prettifyError(error) : messageOf(error);
  return refusal(
    line <= 1 ? FOREIGN : `The backup is damaged at line ${line} (${detail.slice(0, 300)}).`,
  );
}

/** Every document of a backup, checked. It throws, at the latest after the last, unless the file is whole. */
export async function* documentsIn(path: string): AsyncGenerator<[Section, unknown]> {
  let [line, documents, isWhole] = [0, 0, false];
  try {
    for await (const text of linesIn(path)) {
      const value: unknown = (line++, JSON.parse(text));
      if (line === 1) {
        const { format } = headerSchema.parse(value);
        if (format > FORMAT_VERSION)
          throw refusal(
            `The backup has format ${format}, and this Pagebell reads up to ${FORMAT_VERSION}. Use a newer one.`,
          );
        continue;
      }
      const entry = lineSchema.parse(value);
      isWhole = 'documents' in entry && entry.documents === documents;
      if ('documents' in entry) continue;
      const section = SECTIONS.find(({ name }) => name === entry.in);
      if (!section) throw new Error('an unknown collection');
      documents++;
      yield [section, section.schema.parse(entry.document)];
    }
  } catch (error) {
    throw named(error, line);
  }
  if (!isWhole) throw refusal(line === 0 ? FOREIGN : 'The backup is cut off.');
}
