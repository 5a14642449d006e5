import { setImmediate } from 'node:timers/promises';
import { hasDates } from '../../common/domain/time/date-placeholders.js';
import { knownZone } from '../../common/domain/time/zone.js';
import type { Dependencies } from '../../common/infra/runtime/service.js';
import type { Chat } from '../../common/models/chat.js';
import type { Watch } from '../../common/models/watch.js';
import { UserError } from '../input/user-error.js';
import type { Rich } from '../render/rich.js';
import { actorIn } from '../secrets/owner.js';
import { canonicalUrl, type NewWatch } from '../watches/new-watch.js';
import type { Registry } from '../watches/registry.js';
import type { Words } from '../wording/index.js';
import type { Contents, ChatSettings } from './draft.js';
import { headerOpener } from './saved-headers.js';
import { toWatch } from './to-watch.js';

interface ImportJob extends Pick<Dependencies, 'clock' | 'settings'> {
  registry: Registry;
  key: Buffer;
  words: Words;
  chatId: number;
  threadId: number | null;
  /** Who sent the file. Missing for an anonymous admin and for the operator. */
  userId?: number;
  /** The operator holds the key, so every sealed header opens for them. */
  isOperator?: boolean;
  /** Called periodically. It may throw to abort the import, which is safe to repeat. */
  onProgress: (done: number) => unknown;
}

export interface Report {
  added: number;
  duplicates: number;
  leftOut: { name: string; why: Rich }[];
  lost: { name: string; settings: string[] }[];
  /** Some sealed headers did not open for this importer, or for the address in the file. */
  hasLockedHeaders?: boolean;
  guessedEncoding?: string;
  /** The quiet hours or digest that the import turned on. */
  deferral?: Pick<Chat, 'quiet' | 'digestAt'>;
}

const BATCH = 200;
/** The import yields to the event loop this often, so that other chats are still served. */
const SLICE_MS = 20;

const keyOf = ({ request, selection }: Pick<Watch, 'request' | 'selection'>): string =>
  JSON.stringify([
    canonicalUrl(request.url),
    selection.selector,
    request.post,
    request.steps,
    request.via,
  ]);

/** Imports only the settings that the chat has not already set. */
async function importChatSettings(
  { registry, chatId }: ImportJob,
  { zone, quiet, digestAt }: ChatSettings,
): Promise<Report['deferral']> {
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

/** Adds the file's watches that the chat does not have yet, without sending previews. */
export async function importAll(job: ImportJob, contents: Contents): Promise<Report> {
  const { registry, words, chatId, threadId, clock, settings } = job;
  const leftOut = contents.skipped.map(({ name, why }) => ({
    name,
    why: words.transfer.reason(why),
  }));
  const report: Report = {
    added: 0,
    duplicates: 0,
    leftOut,
    lost: [],
    guessedEncoding: contents.guessedEncoding,
  };
  if (contents.chatSettings) report.deferral = await importChatSettings(job, contents.chatSettings);

  const existing = await registry.watchesOf(chatId);
  const chat = await registry.chat(chatId);
  const actor = actorIn(chat, job.userId);
  const openSealed = await headerOpener({ ...job, actor }, chat, existing);
  // Keep a count for each key, because two watches may differ only in their rules.
  const unmatched = new Map<string, number>();
  for (const key of existing.map(keyOf)) unmatched.set(key, (unmatched.get(key) ?? 0) + 1);
  const seen = new Set<string>();
  function isDuplicate(watch: NewWatch, rules: object): boolean {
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
  for (const [at, given] of contents.drafts.entries()) {
    // An export says which of its addresses have dates, since older ones may have literal braces.
    const draft =
      contents.format === 'pagebell'
        ? given
        : { ...given, hasDatedUrl: hasDates(given.url) || undefined };
    const name = draft.name || draft.url;
    try {
      const context = { ...job, actor, openSealed, now: clock.now() };
      // Full validation is expensive, so a duplicate is found by what makes it the same page.
      const { url, selector, post, steps, sealedHeaders, via } = draft;
      const isPlain = (post ?? steps ?? sealedHeaders) === undefined;
      const bare = toWatch(isPlain ? { url, selector, via } : draft, context).watch;
      if (isDuplicate(bare, { ...draft, url: '', name: '', tags: [], lost: [] }))
        report.duplicates++;
      else if (existing.length + report.added >= settings.MAX_WATCHES_PER_CHAT)
        leftOut.push({ name, why: words.transfer.noRoom(settings.MAX_WATCHES_PER_CHAT) });
      else {
        const { watch, lost } = toWatch(draft, context);
        batch.push({ ...watch, threadId });
        report.added++;
        if (draft.sealedHeaders && lost.includes('/header')) report.hasLockedHeaders = true;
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
