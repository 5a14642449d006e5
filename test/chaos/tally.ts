import type { Shown } from '../support/telegram.js';
import { kindOf, type Pages, type Post } from './pages.js';
import type { System } from './system.js';

/** An acknowledgement is stored at once, or within this time if the store is stalled. */
const ACKNOWLEDGE_MS = 15_000;
/** A busy endpoint may read a post this long after its sender was killed. */
const IN_FLIGHT_MS = 5000;
const EDIT = /− page (\d+) version (\d+)\.\n\+ page (\d+) version (\d+)\./g;
const NEW_ITEM = /🔔 1 new · .*\nJob page (\d+) version (\d+)\./g;
/** The replies to /snooze, which the run sends throughout, also while the store is down. */
const SNOOZE_REPLY = /^(💤 All alerts|🔔 The snooze is over|⚠️ Something went wrong on my side)/;

/** The notices of a region that went down. They may share a message with alerts. */
const REGION_DOWN = /⚠️ .*\nMy crawlers in the region \w+ are offline\./g;

/** A long summary shows only excerpts, and the file that follows it has the alerts. */
const IN_FILE = 'The file below has all of it.';
/** More than this many held alerts of a watch become one, from the first version to the last. */
const MAX_HELD = 20;
const MERGED = 'so I merged them';

/** Rewrites a summary's file the way that a message shows alerts. */
const fileAsMessage = (html: string) =>
  html
    .slice(html.indexOf('<h2'))
    .replace(/<h2.*?>/g, '🔔 ')
    .replace(/<p class="removed".*?>/g, '− ')
    .replace(/<p class="added".*?>/g, '+ ')
    .replace(/<.*?>/g, '');

/** The messages, with each summary's file in place of its excerpts. */
function withFilesRead(messages: Shown[]) {
  return messages.flatMap((message, at) => {
    if (message.text.includes(IN_FILE)) return [];
    if (!message.file) return message;
    const summary = messages
      .slice(0, at)
      .findLast(({ chatId, text }) => chatId === message.chatId && text.includes(IN_FILE));
    const note = summary?.text.includes(MERGED) ? MERGED : '';
    return { ...message, text: `🌙${note}\n${fileAsMessage(String(message.file.content))}` };
  });
}

type Cause = 'unanswered' | 'killed' | 'unexplained';

/**
 * Explains a duplicate: Telegram accepted the first copy, but either never answered or the bot was
 * killed before storing the acknowledgement. Anything else is "unexplained".
 */
function duplicateCause(message: Shown, alerts: Shown[], { botKills }: System): Cause {
  if (message.unanswered) return 'unanswered';
  const wasLastBefore = ({ turn, at }) =>
    at - message.at < ACKNOWLEDGE_MS &&
    alerts.findLast((other) => other.chatId === message.chatId && other.turn <= turn) === message;
  return botKills.some(wasLastBefore) ? 'killed' : 'unexplained';
}

/** The endpoints always answer, so only a kill explains a second copy of a post. */
function duplicatePostCause(post: Post, posts: Post[], { botKills }: System): Cause {
  const next = posts.slice(posts.indexOf(post) + 1).find(({ chatId }) => chatId === post.chatId);
  const wasLastBefore = ({ at }) =>
    at > post.at - IN_FLIGHT_MS && at - post.at < ACKNOWLEDGE_MS && at < next!.at;
  return next?.id === post.id && botKills.some(wasLastBefore) ? 'killed' : 'unexplained';
}

/** The changes that a text tells of, and how many other alerts it has. */
function changesIn(text: string, versions: number[]) {
  const edits = [...text.matchAll(EDIT)]
    .map((match) => match.slice(1).map(Number))
    .filter(
      ([from, before = 0, page, version = 0]) =>
        from === page &&
        (version === before + 1 || (text.includes(MERGED) && version - before > MAX_HELD)),
    )
    .map(([, before, page, version]) => [page, version, before]);
  const items = [...text.matchAll(NEW_ITEM)].map((match) => match.slice(1).map(Number));
  const alerts = [...edits, ...items]
    .map(([page = 0, version = 0, before = version - 1]) => ({ page, version, before }))
    .filter(({ page, version }) => version > 0 && version <= versions[page]!);
  return {
    changes: alerts.flatMap(({ page, version, before }) =>
      Array.from({ length: version - before }, (_, step) => ({ page, version: before + step + 1 })),
    ),
    falseAlerts: Math.abs(
      (text.replace(REGION_DOWN, '').match(/🔔|⚠/g)?.length ?? 0) - alerts.length,
    ),
  };
}

/** Compares what was received, in its order, with the changes that were made to one kind of page. */
function count<T extends { chatId: number; text?: string }>(
  received: T[],
  { versions, owners }: Pages,
  kind: ReturnType<typeof kindOf>,
  causeOf: (earlier: T) => Cause,
) {
  const lastCopy = new Map<string, T>();
  const highest = versions.map(() => 0);
  const repeated = { unanswered: 0, killed: 0, unexplained: 0 };
  let outOfOrder = 0;
  for (const one of received) {
    for (const { page, version } of changesIn(one.text ?? '', versions).changes) {
      // An alert that went to another chat counts as lost.
      if (kindOf(page) !== kind || one.chatId !== owners[page]) continue;
      const earlier = lastCopy.get(`${page} ${version}`);
      if (earlier) repeated[causeOf(earlier)]++;
      else if (version < highest[page]!) outOfOrder++;
      lastCopy.set(`${page} ${version}`, one);
      highest[page] = Math.max(highest[page]!, version);
    }
  }
  const made = versions.reduce(
    (sum, version, page) => sum + (kindOf(page) === kind ? version : 0),
    0,
  );
  return { made, delivered: lastCopy.size, lost: made - lastCopy.size, ...repeated, outOfOrder };
}

/** Compares the alerts and the posts that were received with the changes that were made. */
export function tally(system: System, pages: Pages) {
  const { versions, posts } = pages;
  const messages = system.telegram.messages.filter(({ text }) => !SNOOZE_REPLY.test(text));
  const alerts = withFilesRead(messages);
  const repeatedSummaries = messages.filter(
    ({ text, chatId }, at) =>
      text.includes(IN_FILE) &&
      !messages.slice(at + 1).find((next) => next.chatId === chatId)?.file,
  );
  const unexplained = new Set<Shown>();
  const inChats = (kind: ReturnType<typeof kindOf>) =>
    count(alerts, pages, kind, (earlier) => {
      const cause = duplicateCause(earlier, alerts, system);
      if (cause === 'unexplained') unexplained.add(earlier);
      return cause;
    });
  return {
    counts: {
      plain: inChats('plain'),
      held: inChats('held'),
      list: inChats('list'),
      region: inChats('region'),
      'webhook: messages': inChats('webhook'),
      'webhook: posts': count(posts, pages, 'webhook', (earlier) =>
        duplicatePostCause(earlier, posts, system),
      ),
    },
    unexplained: [...unexplained],
    regionNotices: alerts.flatMap(({ text }) => text.match(REGION_DOWN) ?? []).length,
    summaries: alerts.filter(({ text }) => text.startsWith('🌙')).length,
    mergedSummaries: alerts.filter(({ text }) => text.includes(MERGED)).length,
    unexplainedSummaries: repeatedSummaries.filter(
      (one) => duplicateCause(one, messages, system) === 'unexplained',
    ).length,
    falseAlerts: [...alerts, ...posts]
      .map(({ text = '' }) => text)
      .filter((text) => changesIn(text, versions).falseAlerts > 0),
  };
}
