import { LIMITS } from '../../common/domain/limits.js';
import { bold, italic, type Rich } from '../render/rich.js';
import type { Skipped, Unreadable } from '../transfer/draft.js';
import type { Locale } from './locale.js';
import { typed } from './typed.js';

export function transferWords({ t, s, counted, mebibytes, every }: Locale) {
  const FORMATS = s`a changedetection.io backup, the YAML of urlwatch or webchanges, Distill’s JSON, OPML, browser bookmarks, CSV, a list of links, or my own export`;
  const PROBLEMS: Record<Unreadable['problem'], Rich> = {
    'too-large': t`That file is too large: the limit is ${mebibytes(LIMITS.importBytes)}.`,
    'unpacks-too-large': t`That archive unpacks to too much: the limit is ${mebibytes(LIMITS.importUnpackedBytes)}.`,
    'too-many': t`That file has too many watches: the limit is ${LIMITS.importWatches}.`,
    'too-heavy': t`That file takes too much time or memory to read. Split it, and send the parts.`,
    damaged: t`That file is damaged or cut off.`,
    newer: t`That file was exported by a newer Pagebell than this one.`,
    unknown: t`I found no watches in that file. I can read ${FORMATS}.`,
  };
  const REASONS: Record<Skipped['why'], Rich> = {
    'runs-a-command': t`It runs a command, and I never do.`,
    'no-address': t`It has no web address.`,
    template: t`Its address is a template.`,
    'not-get': t`It uses a method other than GET or POST, or a body that I cannot send.`,
    malformed: t`I cannot read this entry.`,
  };

  const transfer = {
    howTo: t`Send me a file: ${FORMATS}.`,
    notFetched: t`⚠️ I could not get that file from Telegram. Please send it again.`,
    unreadable: ({ problem, detail }: Unreadable): Rich =>
      t`${PROBLEMS[problem]}${detail ? [{ text: ' ' }, ...typed(detail)] : ''} Nothing was added.`,
    reading: t`📥 Reading the file…`,
    progress: (done: number, total: number): Rich => t`📥 Adding watches: ${done} of ${total}…`,
    added: (count: number): Rich =>
      bold(counted(count, '📥 Added {0} watch.', '📥 Added {0} watches.')),
    firstChecks: t`I am checking them now, and will write when one changes or fails.`,
    duplicates: (count: number): string =>
      counted(count, '{0} was here already.', '{0} were here already.'),
    guessed: (encoding: string): Rich =>
      t`The file does not state its encoding, so I guessed ${encoding}. If names look wrong, save it as UTF-8.`,
    leftOut: bold(s`Not added`),
    reason: (why: Skipped['why']): Rich => REASONS[why],
    noRoom: (limit: number): Rich => t`This chat is at its limit of ${limit}.`,
    lost: bold(s`Added without these settings`),
    lockedHeaders: t`Saved headers open only for whoever set them, for the same site and on the same bot. /header sets new ones.`,
    intervalAdjusted: (ms: number): string => s`its interval (now ${every(ms)})`,
    seeFile: italic(s`The file below has the whole list.`),
    exported: (count: number, hasHeaders: boolean): Rich =>
      t`📤 ${counted(count, '{0} watch', '{0} watches')}. Send this file to any Pagebell bot to bring them in.${
        hasHeaders
          ? t` Saved headers are encrypted in it, and work only with this bot, for whoever set them. Keep it as you would a password.`
          : ''
      }`,
    deleted: t`Your file contained headers or passwords. I keep them encrypted, and have deleted the file from the chat.`,
    fileRefused: t`⚠️ Telegram did not take the file. Am I allowed to send files in this chat?`,
  };
  return { transfer };
}
