/** What is sent in place of an alert that cannot be rendered, or whose content Telegram refuses. */

import { clip } from '../../common/domain/text.js';
import type { Logger } from '../../common/infra/runtime/logger.js';
import type { Alert } from '../../common/models/alert.js';
import type { Watch } from '../../common/models/watch.js';
import { render, type Rendered } from '../render/alert.js';
import { tagOf } from '../render/heading.js';
import type { Message } from '../render/message.js';
import { lines, paragraphs, unstyledText } from '../render/rich.js';
import type { Sender, Sent } from '../telegram/sender.js';
import type { Words } from '../wording/index.js';
import { withDiff, type DeliveryParts, type WatchAlert } from './outbox.js';
import { isTemporary } from './retry.js';
import { ownerAddress } from './routing.js';

const MAX_LINES = 12;
const LINE_CHARS = 150;

export type Target = Parameters<Sender['send']>[0];

/** The start of these lines, with no markup, links, buttons or file. */
function shortForm(words: Words, watch: Watch, text: string[]): Message {
  const shown = text.slice(0, MAX_LINES).map((line) => clip(line, LINE_CHARS));
  return { text: paragraphs(lines(...shown), words.alert.shortened(tagOf(watch))) };
}

/** Never throws, because the same alert would throw at every retry and block its chat. */
export function renderSafely(log: Logger, words: Words, watch: Watch, alert: Alert): Rendered {
  try {
    return render(words, watch, alert);
  } catch (err) {
    log.error({ err, watchId: watch.id, seq: alert.seq }, 'an alert could not be rendered');
    const { news, title } = alert;
    if (news.type !== 'change') return { text: words.alert.setAside(tagOf(watch)) };
    const changed = (news.diff ?? []).flatMap(({ removed, added }) => [
      ...removed.slice(0, MAX_LINES / 4).map((line) => `− ${line}`),
      ...added.slice(0, MAX_LINES).map((line) => `+ ${line}`),
    ]);
    return shortForm(words, watch, [`🔔 ${watch.name ?? title}`, ...changed]);
  }
}

/**
 * For an alert that Telegram has refused even as plain text. Tries a short form, and then tells the
 * owner that the alert was set aside. That notice holds nothing from the page. So if it is refused
 * too, the alert is not at fault, and the caller must keep it.
 */
export async function sendPlainer(
  { store, sender, log }: DeliveryParts,
  words: Words,
  to: Target,
  item: WatchAlert,
): Promise<Sent> {
  const { watch, alert } = item;
  const { text } = renderSafely(log, words, watch, await withDiff(store, item));
  const short = await sender.send(to, shortForm(words, watch, unstyledText(text).split('\n')));
  if (short.ok || short.apiError.kind !== 'content') return short;

  const message = { text: words.alert.setAside(tagOf(watch)) };
  let notice = await sender.send({ ...to, ...ownerAddress(watch) }, message);
  // An owner who cannot be reached must not block a destination, so the notice goes there instead.
  if (!notice.ok && to.chatId !== watch.chatId)
    notice = isTemporary(notice.apiError) ? short : await sender.send(to, message);
  if (notice.ok) log.warn({ watchId: watch.id, seq: alert.seq }, 'alert set aside');
  return notice;
}

/** Sends an alert in a message of its own, in the first form that Telegram accepts. */
export async function sendAlone(
  deps: DeliveryParts,
  words: Words,
  to: Target,
  item: WatchAlert,
): Promise<Sent> {
  const sent = await deps.sender.send(to, renderSafely(deps.log, words, item.watch, item.alert));
  return sent.ok || sent.apiError.kind !== 'content' ? sent : sendPlainer(deps, words, to, item);
}
