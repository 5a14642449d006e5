/** The routes about what a watch has seen: its changes, its page, its values, and its page's outline. */

import { setImmediate } from 'node:timers/promises';
import { z } from 'zod';
import { distinctItems } from '../../common/domain/reading/list.js';
import { unpackVersion } from '../../common/domain/reading/version.js';
import { changeId, type Change } from '../../common/models/change.js';
import type { Watch } from '../../common/models/watch.js';
import { requireNotStopped } from '../features/command.js';
import { factsOf, stateOf } from '../features/facts.js';
import { changeOf, unarchived } from '../features/history.js';
import { heldIn } from '../render/card.js';
import { markedHunks } from '../render/diff-lines.js';
import { linkTo } from '../render/heading.js';
import { clipped, plainText } from '../render/rich.js';
import { hasBrowser } from '../watches/marks.js';
import { payloadOf } from '../webhook/queue.js';
import type { ApiContext } from './context.js';
import { Problem, route, watchIn, type Route } from './route.js';
import * as schemas from './schemas.js';

const [MAX_LINES, LINE_CHARS] = [200, 3000];

async function changeView(
  { parts, words }: ApiContext,
  watch: Watch,
  title: string,
  change: Change,
): Promise<schemas.ChangeView> {
  const { id, seq, at, kind, move, versions } = change;
  // Unpacking a very large diff would hold up other chats.
  const diff = change.diff.filter(({ packed }) => !packed);
  const alert = {
    seq,
    at,
    kind,
    title,
    url: linkTo(watch),
    checkId: '',
    news: { type: 'change', diff, move },
  } as const;
  const lines = [
    ...(move ? [{ kind: 'edited' as const, text: words.prices.move(move, at) }] : []),
    ...(move?.isWholeNews ? [] : markedHunks(words, diff, kind).flat()),
  ];
  return {
    id,
    seq,
    ...payloadOf(parts.log, words, watch, alert),
    lines: lines
      .slice(0, MAX_LINES)
      .map((line) => ({ ...line, text: clipped(line.text, LINE_CHARS) })),
    isCut: lines.length > MAX_LINES || diff.length < change.diff.length,
    hasVersions: versions !== undefined,
    hasPicture: (await parts.store.pictures.count({ id })) > 0,
  };
}

async function changeIn(ctx: ApiContext, params: Partial<Record<string, string>>): Promise<Change> {
  const change = await changeOf(ctx, await watchIn(ctx, params), Number(params.seq));
  if (change) return change;
  throw new Problem(404, plainText(ctx.words.history.gone));
}

/**
 * The picture needs the parts' selectors, so the first request that finds the outline ready asks
 * for it.
 */
async function outlineOf(ctx: ApiContext, watch: Watch): Promise<schemas.Outline> {
  const { parts, words } = ctx;
  const [stored, { search }] = [await parts.store.outlines.get(watch.id), watch];
  const nothing = { parts: [], picture: null, isPictureComing: false };
  if (search?.type !== 'outline') return { ...nothing, status: 'none' };
  if (stored?.search !== search.number) return { ...nothing, status: 'reading' };
  if (stored.failure)
    return { ...nothing, status: 'failed', message: plainText(words.cause(stored.failure)) };

  const isPictureComing =
    stored.picture === undefined && !watch.request.noBrowser && (await hasBrowser(parts));
  if (isPictureComing && watch.marks?.search !== search.number)
    await parts.registry.askForPicture(watch, false, {
      selectors: stored.parts.map(({ selector }) => selector),
      search: search.number,
    });
  return {
    status: 'ready',
    parts: stored.parts.map(({ selector, parent = -1, lines = 0, preview }) => ({
      selector,
      parent,
      lines,
      text: preview,
    })),
    picture: stored.picture ?? null,
    isPictureComing,
  };
}

export const PAGE_ROUTES: Route[] = [
  route({
    method: 'get',
    path: '/watches/{number}/changes',
    operationId: 'listChanges',
    summary: 'Lists a watch’s changes, newest first, in the form that a webhook gets',
    query: z.object({
      before: z.coerce.number().int().min(1).optional().describe('Only changes with a lower `seq`'),
      limit: z.coerce.number().int().min(1).max(100).default(20),
    }),
    result: schemas.changeListSchema,
    async handle(ctx, { params, query: { before = Number.MAX_SAFE_INTEGER, limit } }) {
      const watch = await watchIn(ctx, params);
      const fresh = (await unarchived(ctx, watch)).filter(({ seq }) => seq < before).reverse();
      const where = { watchId: watch.id, seq: { lte: (fresh.at(-1)?.seq ?? before) - 1 } };
      const all = [
        ...fresh,
        ...(await ctx.parts.store.changes.find({
          where,
          orderBy: 'seq',
          descending: true,
          limit: limit + 1,
        })),
      ];
      const title = (await stateOf(ctx, watch))?.baseline?.title ?? '';
      const changes = [];
      for (const change of all.slice(0, limit))
        changes.push(await setImmediate().then(() => changeView(ctx, watch, title, change)));
      return { changes, next: all.length > limit ? (changes.at(-1)?.seq ?? null) : null };
    },
  }),
  route({
    method: 'get',
    path: '/watches/{number}/versions',
    operationId: 'listVersions',
    summary: 'Lists the changes whose versions are kept, newest first',
    result: schemas.versionListSchema,
    async handle(ctx, { params }) {
      const watch = await watchIn(ctx, params);
      const all = [
        ...(await unarchived(ctx, watch)),
        ...(await ctx.parts.store.changes.find({ where: { watchId: watch.id } })),
      ];
      const times = new Map(
        all.flatMap(({ seq, at, versions }) => (versions ? [[seq, at] as const] : [])),
      );
      return {
        changes: [...times]
          .sort(([a], [b]) => b - a)
          .map(([seq, at]) => ({ seq, at: new Date(at).toISOString() })),
      };
    },
  }),
  route({
    method: 'get',
    path: '/watches/{number}/changes/{seq}/versions',
    operationId: 'getVersions',
    summary: 'Gives the watched text before a change and after it',
    result: schemas.versionsSchema,
    async handle(ctx, { params }) {
      const { versions } = await changeIn(ctx, params);
      if (!versions) throw new Problem(404, plainText(ctx.words.history.gone));
      return { before: unpackVersion(versions.before), after: unpackVersion(versions.after) };
    },
  }),
  route({
    method: 'get',
    path: '/watches/{number}/changes/{seq}/picture',
    operationId: 'getPicture',
    summary: 'Gives the picture of a change, before and after',
    isJpeg: true,
    async handle(ctx, { params }) {
      const { watchId, seq } = await changeIn(ctx, params);
      const picture = await ctx.parts.store.pictures.get(changeId(watchId, seq));
      if (!picture) throw new Problem(404, plainText(ctx.words.history.gone));
      return picture.jpeg;
    },
  }),
  route({
    method: 'get',
    path: '/watches/{number}/reading',
    operationId: 'getReading',
    summary: 'Gives the watched text and items as they are now, and what was held back',
    result: schemas.readingSchema,
    async handle(ctx, { params }) {
      const facts = await factsOf(ctx, await watchIn(ctx, params));
      const { text = '', items = [], list } = facts.state?.baseline ?? {};
      return {
        text,
        items: [...items.map((one) => ({ ...one, details: [] })), ...distinctItems(list)],
        held: heldIn(facts).map((one) => ({
          at: new Date(one.at).toISOString(),
          reason: one.why,
          text: plainText(ctx.words.why.held(one)),
        })),
      };
    },
  }),
  route({
    method: 'get',
    path: '/watches/{number}/values',
    operationId: 'getValues',
    summary: 'Gives a price or a watched number over time, oldest first',
    result: schemas.valuesSchema,
    async handle(ctx, { params }) {
      const { currency = null, points = [] } =
        (await ctx.parts.store.states.get((await watchIn(ctx, params)).id))?.series ?? {};
      return {
        currency,
        values: points.map(([at, value, inStock]) => ({
          at: new Date(at).toISOString(),
          value,
          inStock,
        })),
      };
    },
  }),
  route({
    method: 'post',
    path: '/watches/{number}/outline',
    operationId: 'readOutline',
    summary: 'Starts to read the parts of the page, for picking one',
    status: 202,
    async handle(ctx, { params }) {
      await requireNotStopped(ctx);
      await ctx.parts.registry.askForSearch(await watchIn(ctx, params), { type: 'outline' }, null);
    },
  }),
  route({
    method: 'get',
    path: '/watches/{number}/outline',
    operationId: 'getOutline',
    summary:
      'Gives those parts, and where there is a browser, a picture with their places. They are kept for an hour',
    result: schemas.outlineSchema,
    handle: async (ctx, { params }) => outlineOf(ctx, await watchIn(ctx, params)),
  }),
];
