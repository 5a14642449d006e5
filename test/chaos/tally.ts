import type { Shown } from '../support/telegram.js';
import type { System } from './system.js';

/** An acknowledgement is stored at once, or within this time if the store is stalled. */
const ACKNOWLEDGE_MS = 15_000;

/**
 * Explains a duplicate: Telegram accepted the first copy, but either never answered or the bot was
 * killed before storing the acknowledgement. Anything else is "untraced".
 */
function duplicateCause(message: Shown, { telegram, botKills }: System) {
  if (message.unanswered) return 'unanswered';
  const wasLastBefore = ({ turn, at }) =>
    at - message.at < ACKNOWLEDGE_MS &&
    telegram.messages.findLast((other) => other.chatId === message.chatId && other.turn <= turn) ===
      message;
  return botKills.some(wasLastBefore) ? 'killed' : 'untraced';
}

/** Compares the alerts that the chats received with the changes that were made. */
export function tally(system: System, versions: number[]) {
  const lastCopy = new Map<string, Shown>();
  const highest = versions.map(() => 0);
  const doubled = { unanswered: 0, killed: 0, untraced: 0 };
  let [outOfOrder, falseAlerts] = [0, 0];

  for (const message of system.telegram.messages) {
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
      if (earlier) doubled[duplicateCause(earlier, system)]++;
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
