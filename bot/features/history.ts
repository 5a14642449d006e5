import { addressAt } from '../../common/domain/reading/request.js';
import { unpackVersion } from '../../common/domain/reading/version.js';
import { clip } from '../../common/domain/text.js';
import { changeIn } from '../../common/models/alert.js';
import { changeId, type Change } from '../../common/models/change.js';
import type { Watch } from '../../common/models/watch.js';
import { UserError } from '../input/user-error.js';
import { changeMessage } from '../render/change.js';
import { excerptOf } from '../render/diff-lines.js';
import { button, textFile } from '../render/message.js';
import { folded, lines, paragraphs } from '../render/rich.js';
import type { ChatContext } from '../updates/context.js';
import { confirm, watchCommand } from './command.js';
import { nameOf, stateOf } from './facts.js';

const PAGE_SIZE = 5;
const VERSION_CHARS = 3000;

/**
 * Changes that are still in the outbox. The user may get an alert before its diff moves to the
 * history.
 */
export async function unarchived(ctx: ChatContext, { id }: Watch): Promise<Change[]> {
  const outbox = (await ctx.parts.store.states.get(id))?.outbox ?? [];
  return outbox.flatMap((alert) => changeIn(id, alert) ?? []);
}

export async function changeOf(
  ctx: ChatContext,
  watch: Watch,
  seq: number,
): Promise<Change | undefined> {
  const fresh = (await unarchived(ctx, watch)).find((change) => change.seq === seq);
  return fresh ?? ctx.parts.store.changes.get(changeId(watch.id, seq));
}

/** The argument is the newest change to show, so a page does not shift when new changes arrive. */
export const history = watchCommand({
  isArgumentOptional: true,
  async run(ctx, watch, argument) {
    const {
      words,
      parts: { store, clock },
    } = ctx;
    const { id: watchId, number } = watch;
    const top = (ctx.action && parseInt(argument, 10)) || Number.MAX_SAFE_INTEGER;
    const fresh = await unarchived(ctx, watch);
    const stored = (gte: number, lte: number) => ({
      watchId,
      seq: { gte, lte: Math.min(lte, (fresh[0]?.seq ?? Infinity) - 1, Number.MAX_SAFE_INTEGER) },
    });
    const count = async (gte: number): Promise<number> =>
      (await store.changes.count(stored(gte, Infinity))) +
      fresh.filter(({ seq }) => seq >= gte).length;

    const [older, newer, total, above] = await Promise.all([
      store.changes.find({
        where: stored(0, top),
        orderBy: 'seq',
        descending: true,
        limit: PAGE_SIZE + 1,
      }),
      store.changes.find({ where: stored(top + 1, Infinity), orderBy: 'seq', limit: PAGE_SIZE }),
      count(0),
      count(top + 1),
    ]);
    const changes = [...fresh.filter(({ seq }) => seq <= top).reverse(), ...older];
    const [shown, next] = [changes.slice(0, PAGE_SIZE), changes[PAGE_SIZE]];
    const name = await nameOf(ctx, watch);
    if (total === 0) return confirm(ctx, watch, words.history.empty(name));

    const newerTop = above > PAGE_SIZE ? String(newer.at(-1)?.seq ?? '') : '';
    return ctx.show({
      text: paragraphs(
        words.history.title(name, total),
        ...shown.map((change, at) =>
          lines(
            words.history.when(above + at + 1, change.at, clock.now()),
            excerptOf(words, change, 3),
          ),
        ),
      ),
      buttons: [
        shown.map(({ seq }, at) =>
          button(String(above + at + 1), 'change', number, `${seq} ${above > 0 ? top : ''}`),
        ),
        [
          ...(above > 0 ? [button(words.buttons.newer, 'history', number, newerTop)] : []),
          ...(next ? [button(words.buttons.older, 'history', number, String(next.seq))] : []),
        ],
        [button(words.buttons.settings, 'card', number)],
      ],
      isMenu: true,
    });
  },
});

/**
 * Shows one change in full. The argument is its sequence number, then the history page to return
 * to.
 */
export const change = watchCommand({
  isArgumentOptional: true,
  async run(ctx, watch, argument) {
    const { words } = ctx;
    const [seq, top] = argument.split(' ');
    const found = await changeOf(ctx, watch, Number(seq));
    if (!found) throw new UserError(words.history.gone);
    const source = {
      ...found,
      url: addressAt(watch.request, ctx.parts.clock.now()),
      title: (await stateOf(ctx, watch))?.baseline?.title ?? '',
    };
    const lead = `🕘 ${words.locale.moment(found.at, ctx.parts.clock.now())}\n`;
    const { text, attachment } = changeMessage(
      words,
      watch,
      source,
      { type: 'change', ...found },
      lead,
    );
    await ctx.show({
      text,
      buttons: [
        found.versions
          ? [
              button(words.buttons.pageBefore, 'version', watch.number, `${found.seq} before`),
              button(words.buttons.pageAfter, 'version', watch.number, `${found.seq} after`),
            ]
          : [],
        [button(words.buttons.back, 'history', watch.number, top)],
      ],
      isMenu: true,
    });
    if (attachment && !(await ctx.sendFile(attachment, { text: [] })))
      await ctx.say(words.transfer.fileRefused);
  },
});

/** Shows the page as it was. The argument is a change's sequence number, then `before` or `after`. */
export const version = watchCommand({
  isArgumentOptional: true,
  async run(ctx, watch, argument) {
    const { words } = ctx;
    const [seq, side] = argument.split(' ');
    const found = await changeOf(ctx, watch, Number(seq));
    if (!found?.versions) throw new UserError(words.history.gone);
    const isBefore = side === 'before';
    const text = unpackVersion(isBefore ? found.versions.before : found.versions.after);
    const isCut = text.length > VERSION_CHARS;
    await ctx.show({
      text: lines(
        words.history.version(await nameOf(ctx, watch), isBefore, found.at, ctx.parts.clock.now()),
        text ? folded([{ text: clip(text, VERSION_CHARS) }]) : words.watch.empty,
        isCut && words.summary.inFile,
      ),
      buttons: [[button(words.buttons.back, 'change', watch.number, seq)]],
      isMenu: true,
    });
    const file = textFile(`page-w${watch.number}.txt`, text);
    if (isCut && !(await ctx.sendFile(file, { text: [] })))
      await ctx.say(words.transfer.fileRefused);
  },
});
