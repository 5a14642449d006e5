import type { Shown } from '../support/telegram.js';
import type { Stage } from './stage.js';

/** A receipt is written at once, or as soon as the store is back: a stalled one takes this long. */
const RECEIPT_MS = 15_000;

/** Was this message accepted by Telegram without that ever reaching our store? */
function windowOf(message: Shown, { telegram, botKills }: Stage) {
  if (message.unanswered) return 'unanswered';
  const wasLastBefore = ({ turn, at }) =>
    at - message.at < RECEIPT_MS &&
    telegram.messages.findLast((other) => other.chatId === message.chatId && other.turn <= turn) ===
      message;
  return botKills.some(wasLastBefore) ? 'killed' : 'untraced';
}

/** Compares what the chats were told with the changes that were made. */
export function tally(stage: Stage, versions: number[]) {
  const lastCopy = new Map<string, Shown>();
  const highest = versions.map(() => 0);
  const doubled = { unanswered: 0, killed: 0, untraced: 0 };
  let [outOfOrder, falseAlerts] = [0, 0];

  for (const message of stage.telegram.messages) {
    const diffs = [
      ...message.text.matchAll(/− page (\d+) version (\d+)\.\n\+ page (\d+) version (\d+)\./g),
    ];
    falseAlerts += (message.text.match(/🔔|⚠/g)?.length ?? 0) - diffs.length;
    for (const diff of diffs) {
      const [from, before, page, version] = diff.slice(1).map(Number) as [
        number,
        number,
        number,
        number,
      ];
      if (from !== page || version !== before + 1 || version > versions[page]!) {
        falseAlerts++;
        continue;
      }
      const earlier = lastCopy.get(`${page} ${version}`);
      if (earlier) doubled[windowOf(earlier, stage)]++;
      else if (version < highest[page]!) outOfOrder++;
      lastCopy.set(`${page} ${version}`, message);
      highest[page] = Math.max(highest[page]!, version);
    }
  }
  const made = versions.reduce((sum, version) => sum + version, 0);
  return {
    made,
    delivered: lastCopy.size,
    lost: made - lastCopy.size,
    doubled,
    outOfOrder,
    falseAlerts,
  };
}
