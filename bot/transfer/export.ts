import { MASK, stepLine } from '../../common/domain/reading/steps.js';
import type { Chat } from '../../common/models/chat.js';
import type { Watch } from '../../common/models/watch.js';
import { headersOf, sealHeaders } from '../secrets/headers.js';
import { EXPORT_VERSION, type ChatSettings, type Draft } from './draft.js';

const nonEmpty = <T>(list: T[]): T[] | undefined => (list.length > 0 ? list : undefined);

function draftOf(key: Buffer, { request, selection, filters, ...watch }: Watch): Draft {
  // Headers are sealed again below, so that those from format 2 are exported with an owner too.
  const saved = headersOf(key, request, watch.chatId);
  const { steps, post } = request;
  const hasSecret = {
    '/steps': steps?.some(({ action }) => action === 'fill'),
    '/post': post?.includes(MASK),
  };
  const sealedCommands = (['/steps', '/post'] as const).filter((command) => hasSecret[command]);
  const needsSeal = sealedCommands.length + (request.secret?.names.length ?? 0) > 0;
  return {
    url: request.url,
    hasDatedUrl: request.hasDatedUrl,
    name: watch.name ?? undefined,
    tags: nonEmpty(watch.tags),
    selector: selection.selector ?? undefined,
    sought: watch.sought ?? undefined,
    exclude: selection.exclude,
    asText: selection.asText,
    asPrice: selection.asPrice,
    pages: selection.pages,
    heard: filters.heard,
    ignored: nonEmpty(filters.ignored),
    unlearned: nonEmpty(filters.unlearned),
    flips: filters.flips,
    when: nonEmpty(watch.when),
    intervalMs: watch.intervalMs,
    timetable: watch.timetable ?? undefined,
    sealedHeaders: needsSeal
      ? saved
        ? sealHeaders(key, saved)
        : request.secret?.sealed
      : undefined,
    sealedCommands: nonEmpty(sealedCommands),
    steps: hasSecret['/steps'] ? undefined : steps?.map(stepLine),
    post: hasSecret['/post'] ? undefined : post,
    trusted: request.trusted,
    via: request.via,
    noBrowser: request.noBrowser,
    browser: request.browser,
    visual: request.visual,
    encoding: request.encoding,
    paused: watch.status === 'paused' || undefined,
    withPictures: watch.withPictures || undefined,
    urgent: watch.urgent || undefined,
    noModel: watch.noModel || undefined,
    // A file cannot prove the right to post to a chat, so the import reports /sendto as a setting
    // to redo.
    lost: watch.sendTo ? [`/sendto ${watch.sendTo.chatId}`] : undefined,
  };
}

export function exportOf(key: Buffer, { zone, quiet, digestAt }: Chat, watches: Watch[]): Buffer {
  const chat: ChatSettings = { zone, quiet, digestAt };
  const drafts = watches.map((watch) => draftOf(key, watch));
  return Buffer.from(
    `${JSON.stringify({ pagebell: EXPORT_VERSION, chat, watches: drafts }, null, 2)}\n`,
  );
}
