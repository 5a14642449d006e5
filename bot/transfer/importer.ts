import { setImmediate } from 'node:timers/promises';
import { knownZone } from '../../common/domain/time/zone.js';
import type { Dependencies } from '../../common/infra/runtime/service.js';
import type { Chat } from '../../common/models/chat.js';
import type { Watch } from '../../common/models/watch.js';
import { UserError } from '../input/user-error.js';
import type { Rich } from '../render/rich.js';
import { pageOf, type NewWatch } from '../watches/new-watch.js';
import type { Registry } from '../watches/registry.js';
import type { Words } from '../wording/index.js';
import type { Contents, Habits } from './draft.js';
import { toWatch } from './to-watch.js';

interface Importing extends Pick<Dependencies, 'clock' | 'settings'> {
  registry: Registry;
  key: Buffer;
  words: Words;
  chatId: number;
  threadId: number | null;
  /** Called now and then. It may throw to end the import, which is safe to do again. */
  onProgress: (done: number) => unknown;
}

export interface Report {
  added: number;
  known: number;
  leftOut: { name: string; why: Rich }[];
  lost: { name: string; settings: string[] }[];
  guessedEncoding?: string;
  /** What the file turned on that holds alerts back. */
  holds?: Pick<Chat, 'quiet' | 'digestAt'>;
}

const BATCH = 200;
/** Other chats get their turn at least this often. */
const SLICE_MS = 20;

const keyOf = ({ request, selection }: Pick<Watch, 'request' | 'selection'>): string =>
  `${pageOf(request.url)} ${selection.selector ?? ''}`;

/** What the chat has set for itself stands. */
async function adopt(
  { registry, chatId }: Importing,
  { zone, quiet, digestAt }: Habits,
): Promise<Report['holds']> {
  const before = await registry.chat(chatId);
  const after = await registry.changeChat(chatId, (chat) => ({
    zone: chat.zone ?? (zone ? knownZone(zone) : null) ?? null,
    quiet: chat.quiet ?? (quiet && quiet.from !== quiet.to ? quiet : null),
    digestAt: chat.digestAt ?? digestAt ?? null,
  }));
  return {
    quiet: before.quiet ? null : after.quiet,
    digestAt: before.digestAt === null ? after.digestAt : null,
  };
}

/** Adds the watches of a file that the chat does not have yet. Nobody is shown a preview. */
export async function importAll(job: Importing, contents: Contents): Promise<Report> {
  const { registry, words, chatId, threadId, clock, settings } = job;
  const leftOut = contents.skipped.map(({ name, why }) => ({
    name,
    why: words.transfer.reason(why),
  }));
  const report: Report = {
    added: 0,
    known: 0,
    leftOut,
    lost: [],
    guessedEncoding: contents.guessedEncoding,
  };
  if (contents.habits) report.holds = await adopt(job, contents.habits);

  const existing = await registry.watchesOf(chatId);
  // Counted, since two watches may differ in nothing but their rules.
  const unmatched = new Map<string, number>();
  for (const key of existing.map(keyOf)) unmatched.set(key, (unmatched.get(key) ?? 0) + 1);
  const seen = new Set<string>();
  function isKnown(watch: NewWatch, rules: object): boolean {
    const key = keyOf(watch);
    const repeated =
      contents.format !== 'pagebell' && seen.size === seen.add(key + JSON.stringify(rules)).size;
    if (repeated) return true;
    const left = unmatched.get(key) ?? 0;
    unmatched.set(key, left - 1);
    return left > 0;
  }

  let batch: NewWatch[] = [];
  let sliceEnd = 0;
  for (const [at, draft] of contents.drafts.entries()) {
    const name = draft.name || draft.url;
    try {
      const vetting = { ...job, now: clock.now() };
      // The rest is costly to vet, and is needed only of a watch that is added.
      const bare = toWatch({ url: draft.url, selector: draft.selector }, vetting).watch;
      if (isKnown(bare, { ...draft, url: '', name: '', lost: [] })) report.known++;
      else if (existing.length + report.added >= settings.MAX_WATCHES_PER_CHAT)
        leftOut.push({ name, why: words.transfer.noRoom(settings.MAX_WATCHES_PER_CHAT) });
      else {
        const { watch, lost } = toWatch(draft, vetting);
        batch.push({ ...watch, threadId });
        report.added++;
        if (lost.length > 0) report.lost.push({ name, settings: lost });
      }
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      leftOut.push({ name, why: error.in(words) });
    }
    if (batch.length === BATCH) await registry.addAll(chatId, batch).then(() => (batch = []));
    if (performance.now() < sliceEnd) continue;
    await setImmediate(job.onProgress(at + 1));
    sliceEnd = performance.now() + SLICE_MS;
  }
  if (batch.length > 0) await registry.addAll(chatId, batch);
  return report;
}
