import { LIMITS } from '../../common/domain/limits.js';
import { bold, code, rich, type Rich } from '../render/rich.js';
import type { Locale } from './locale.js';

/** Tags, and commands for many watches at once. */
export function manyWords({ t, counted }: Locale) {
  const name = (count: number): Rich => bold(counted(count, '{0} watch', '{0} watches'));
  const many = {
    name,
    checking: (count: number): Rich =>
      t`👀 Checking ${name(count)}. I will write if one has changed or fails.`,
    paused: (count: number): Rich => t`⏸ Paused ${name(count)}:`,
    resumed: (count: number): Rich => t`▶️ Resumed ${name(count)}:`,
    removed: (count: number): Rich => t`🗑 Removed ${name(count)}. You can undo that for a day.`,
    tagged: (count: number): Rich => t`🏷 Changed the tags of ${name(count)}:`,
    taggedOne: (watch: Rich, tags: string[]): Rich =>
      tags.length > 0
        ? rich`🏷 ${watch}: ${tags.map((one) => `#${one}`).join(' ')}`
        : t`🏷 ${watch} has no tags.`,
    askTag: (watch: Rich): Rich =>
      t`Which tag for ${watch}? Send a word, such as ${code('shops')}.`,
    badTag: t`A tag is made of letters and digits, as in ${code('/tag shops')}.`,
    tooManyTags: t`A watch has at most ${LIMITS.tags} tags. ${code('/tag off')} clears them.`,
    undone: t`↩️ Undone.`,
    partlyUndone: (done: number, all: number): Rich =>
      t`↩️ Undone for only ${done} of ${all}. The others have been changed or removed since. /list shows how they stand.`,
    nothingToUndo: t`That can no longer be undone. /list shows your watches.`,
  };
  return { many };
}
