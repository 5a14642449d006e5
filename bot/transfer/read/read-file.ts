import { LIMITS } from '../../../common/domain/limits.js';
import type { Contents, Unreadable } from '../draft.js';
import { readBookmarksHtml, readBookmarksJson } from './bookmarks.js';
import { readBackupJson, readBackupZip } from './changedetection/backup.js';
import { UnreadableError } from './contents.js';
import { readDistill } from './distill.js';
import { fileText, isBinary } from './file-text.js';
import { looksLikeJson, parseJson } from './json.js';
import { readList } from './list.js';
import { looksLikeMarkup } from './markup.js';
import { readOpml } from './opml.js';
import { readExport } from './pagebell.js';
import { readTable } from './table/table.js';
import { readJobs } from './urlwatch/jobs.js';
import { isZip } from './zip.js';

/** Each reader returns undefined for a file that is not in its format. */
function readText(text: string): Contents | undefined {
  if (looksLikeJson(text)) {
    const json = parseJson(text);
    return readExport(json) ?? readBackupJson(json) ?? readDistill(json) ?? readBookmarksJson(json);
  }
  if (looksLikeMarkup(text)) return readOpml(text) ?? readBookmarksHtml(text);
  return readJobs(text) ?? readTable(text) ?? readList(text);
}

function readBytes(bytes: Uint8Array): Contents | undefined {
  if (isZip(bytes)) return readBackupZip(bytes);
  const { text, guessedEncoding } = fileText(bytes);
  const contents = isBinary(text) ? undefined : readText(text);
  return contents && guessedEncoding ? { ...contents, guessedEncoding } : contents;
}

/**
 * Detects the format from the content. It never throws. Use `readInThread` to limit time and
 * memory.
 */
export function readFile(bytes: Uint8Array): Contents | Unreadable {
  if (bytes.length > LIMITS.importBytes) return { problem: 'too-large' };
  try {
    return readBytes(bytes) ?? { problem: 'unknown' };
  } catch (error) {
    if (error instanceof UnreadableError) return error.unreadable;
    // A parser's own message quotes the file, which may hold secrets.
    return { problem: error instanceof RangeError ? 'too-heavy' : 'damaged' };
  }
}
