import type { Shown } from '../support/telegram.js';
import { kindOf, type Pages, type Post } from './pages.js';
import type { System } from './system.js';

/** An acknowledgement is stored at once, or within this time if the store is stalled. */
const ACKNOWLEDGE_MS = 15_000;
const EDIT = /− page (\d+) version (\d+)\.\n\+ page (\d+) version (\d+)\./g;
const NEW_ITEM = /🔔 1 new · .*\nJob page (\d+) version (\d+)\./g;
/** The replies to /snooze, which the run sends throughout, also while the store is down. */
const SNOOZE_REPLY = /^(💤 All alerts|🔔 The snooze is over|⚠️ Something went wrong on my side)/;

/** The notices of a region that went down. They may share a message with alerts. */
const REGION_DOWN = /⚠️ .*\nMy crawlers in the region \w+ are offline\./g;

type Cause = 'unanswered' | 'killed' | 'untraced';

/**
 * Explains a duplicate: Telegram accepted the first copy, but either never answered or the bot was
 * killed before storing the acknowledgement. Anything else is "untraced".
 */
function duplicateCause(message: Shown, alerts: Shown[], { botKills }: System): Cause {
  if (message.unanswered) return 'unanswered';
  const wasLastBefore = ({ turn, at }) =>
    at - message.at < ACKNOWLEDGE_MS &&
    alerts.findLast((other) => other.chatId === message.chatId && other.turn <= turn) === message;
  return botKills.some(wasLastBefore) ? 'killed' : 'untraced';
}

/** The endpoints always answer, so only a kill explains a second copy of a post. */
function duplicatePostCause(post: Post, posts: Post[], { botKills }: System): Cause {
  const next = posts.slice(posts.indexOf(post) + 1).find(({ chatId }) => chatId === post.chatId);
  const wasLastBefore = ({ at }) => Math.abs(at - post.at) < ACKNOWLEDGE_MS && at < next!.at;
  return next?.id === post.id && botKills.some(wasLastBefore) ? 'killed' : 'untraced';
}

/** The changes that a text tells of, and how many other alerts it has. */
function changesIn(text: string, versions: number[]) {
  const edits = [...text.matchAll(EDIT)]
    .map((match) => match.slice(1).map(Number))
    .filter(([from, before, page, version]) => from === page && version === before! + 1)
    .map((numbers) => numbers.slice(2));
  const items = [...text.matchAll(NEW_ITEM)].map((match) => match.slice(1).map(Number));
  const changes = [...edits, ...items]
    .map(([page = 0, version = 0]) => ({ page, version }))
    .filter(({ page, version }) => version > 0 && version <= versions[page]!);
  return {
    changes,
    falseAlerts: Math.abs(
      (text.replace(REGION_DOWN, '').match(/🔔|⚠/g)?.length ?? 0) - changes.length,
    ),
  };
}

/** Compares what was received, in its order, with the changes that were made to one kind of page. */
function count<T extends { text?: string }>(
  received: T[],
  versions: number[],
  kind: ReturnType<typeof kindOf>,
  causeOf: (earlier: T) => Cause,
) {
  const lastCopy = new Map<string, T>();
  const highest = versions.map(() => 0);
  const doubled = { unanswered: 0, killed: 0, untraced: 0 };
  let outOfOrder = 0;
  for (const one of received) {
    for (const { page, version } of changesIn(one.text ?? '', versions).changes) {
      if (kindOf(page) !== kind) continue;
      const earlier = lastCopy.get(`${page} ${version}`);
      if (earlier) doubled[causeOf(earlier)]++;
      else if (version < highest[page]!) outOfOrder++;
      lastCopy.set(`${page} ${version}`, one);
      highest[page] = Math.max(highest[page]!, version);
    }
  }
  const made = versions.reduce(
    (sum, version, page) => sum + (kindOf(page) === kind ? version : 0),
    0,
  );
  return { made, delivered: lastCopy.size, lost: made - lastCopy.size, ...doubled, outOfOrder };
}

/** Compares the alerts and the posts that were received with the changes that were made. */
export function tally(system: System, { versions, posts }: Pages) {
  const alerts = system.telegram.messages.filter(({ text }) => !SNOOZE_REPLY.test(text));
  const inChats = (kind: ReturnType<typeof kindOf>) =>
    count(alerts, versions, kind, (earlier) => duplicateCause(earlier, alerts, system));
  return {
    counts: {
      plain: inChats('plain'),
      held: inChats('held'),
      list: inChats('list'),
      region: inChats('region'),
      'webhook: messages': inChats('webhook'),
      'webhook: posts': count(posts, versions, 'webhook', (earlier) =>
        duplicatePostCause(earlier, posts, system),
      ),
    },
    regionNotices: alerts.flatMap(({ text }) => text.match(REGION_DOWN) ?? []).length,
    summaries: alerts.filter(({ text }) => text.startsWith('🌙')).length,
    falseAlerts: [...alerts, ...posts]
      .map(({ text = '' }) => text)
      .filter((text) => changesIn(text, versions).falseAlerts > 0),
  };
}
