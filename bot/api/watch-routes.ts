/** The routes that list, add, change and remove watches. */

import { setImmediate } from 'node:timers/promises';
import { z } from 'zod';
import { idOf } from '../../common/domain/noise/ignore-rule.js';
import { shorthand } from '../../common/domain/time/duration.js';
import { routeNames } from '../../common/infra/settings/settings.js';
import { lastManualCheck, type Watch } from '../../common/models/watch.js';
import { addWatch } from '../features/add.js';
import { lastCheckOf, nameOf } from '../features/facts.js';
import { searchWatches } from '../features/list.js';
import { saveSelection } from '../features/many.js';
import { undoIdOf } from '../features/undo.js';
import { feedScope } from '../features/web.js';
import { linkTo, tagOf, titleOf } from '../render/heading.js';
import { currentState, healthOf } from '../render/health.js';
import { plainText } from '../render/rich.js';
import { DraftRegistry, type ApiContext } from './context.js';
import { Problem, route, watchIn, type Route } from './route.js';
import * as schemas from './schemas.js';
import { feedAddress, issueToken } from './tokens.js';

const timeOf = (at: number | null | undefined): string | null =>
  at ? new Date(at).toISOString() : null;

const everyOf = ({ timetable, intervalMs }: Watch): string =>
  timetable?.lines.join('; ') ?? shorthand(intervalMs);

async function viewOf(
  { parts: { store, clock, settings }, words }: ApiContext,
  watch: Watch,
): Promise<schemas.WatchView> {
  const [stored, schedule] = await Promise.all([
    store.states.get(watch.id),
    store.schedules.get(watch.id),
  ]);
  const state = currentState(watch, stored);
  const { number, name, tags, urgent, request, selection } = watch;
  const health = healthOf(watch, state);
  const failure = state?.trouble?.told ? state.trouble.failure : undefined;
  return {
    ...{ number, name, tags, urgent, health },
    url: request.url,
    link: linkTo(watch),
    title: titleOf(watch, state?.baseline?.title),
    selector: selection.selector,
    exclude: selection.exclude ?? [],
    every: everyOf(watch),
    schedule: words.schedule(watch),
    paused: watch.status === 'paused',
    isChecking:
      !watch.suspended &&
      lastManualCheck(watch) > Math.max(stored?.lookAnswered ?? 0, schedule?.lookServed ?? 0),
    failure: failure ? { code: failure.code, message: plainText(words.cause(failure)) } : null,
    rules: watch.when.map((one) => ({
      id: idOf(one),
      text: plainText(words.prices.rules([one], state?.series.currency ?? null)),
    })),
    ignored: watch.filters.ignored.map((one) => ({
      id: idOf(one),
      text: plainText(words.noise.rules(one)),
    })),
    browser: request.browser === true,
    visual: request.visual === true,
    via: request.via ?? null,
    routes: routeNames(settings),
    pages: selection.pages ?? 1,
    snoozedUntil: timeOf(watch.snoozedUntil > clock.now() ? watch.snoozedUntil : null),
    checkedAt: timeOf(state && lastCheckOf(state, schedule)),
    changedAt: timeOf(stored?.changedAt),
    offer: state?.baseline?.product ?? null,
  };
}

type Call = [command: string, argument: string];

/**
 * The commands that a person would send for these settings. An unchanged setting is left out, since
 * its command would start a new baseline.
 */
function callsFor(patch: schemas.Patch, watch: Watch): Call[] {
  const { request, selection } = watch;
  const call = (
    command: string,
    value: string | number | null | undefined,
    current?: unknown,
  ): Call[] =>
    value === undefined || value === current ? [] : [[command, String(value ?? 'off')]];
  const flag = (
    command: string,
    value: boolean | undefined,
    current = false,
    off = 'off',
  ): Call[] => (value === undefined || value === current ? [] : [[command, value ? 'on' : off]]);
  const list = (command: string, values: string[] | undefined, current?: string[]): Call[] =>
    values && idOf(values) !== idOf(current ?? null)
      ? ['off', ...values].map((one) => [command, one])
      : [];
  const { paused, urgent } = patch;
  return [
    ...call('url', patch.url, request.url),
    ...call('selector', patch.selector, selection.selector),
    ...list('exclude', patch.exclude, selection.exclude ?? []),
    ...call('pages', patch.pages, selection.pages ?? 1),
    ...flag('browser', patch.browser, request.browser, 'auto'),
    ...flag('visual', patch.visual, request.visual),
    ...call('via', patch.via, request.via ?? null),
    ...call('name', patch.name ?? undefined),
    ...call('every', patch.every, everyOf(watch)),
    ...list('when', patch.when),
    ...list('ignore', patch.ignore),
    ...list(
      'tag',
      patch.tags?.map((one) => `+${one}`),
    ),
    ...flag('urgent', urgent, !urgent),
    ...call('snooze', patch.snooze),
    ...(paused === undefined ? [] : [[paused ? 'pause' : 'resume', ''] satisfies Call]),
  ];
}

/** Runs commands on a draft of the watch, and saves it if all of them succeed. */
async function runAll(
  ctx: ApiContext,
  draft: DraftRegistry,
  watch: Watch,
  calls: Call[],
): Promise<schemas.ChangedWatch> {
  const notes = new Map<string, string>();
  for (const [command, argument] of calls) {
    const edit = draft.watch?.edit;
    const { replyText, choices } = await ctx.next(draft).run(command, argument, watch.number);
    // In the chat, a rule that could mean two things gets a question with buttons.
    if (command === 'when' && draft.watch?.edit === edit)
      throw new Problem(422, plainText(ctx.words.web.unclearRule(argument, choices)));
    // A list is replaced by "off" and then its entries. Keep the reply to "off" only if none
    // follows.
    notes.set(argument === 'off' ? command : `${command} ${argument}`, replyText);
    if (argument !== 'off') notes.delete(command);
  }
  return {
    ...(await viewOf(ctx, (await draft.save()) ?? watch)),
    notes: [...notes.values()].filter(Boolean),
  };
}

async function runOn(ctx: ApiContext, watch: Watch, calls: Call[]): ReturnType<typeof runAll> {
  return runAll(ctx, new DraftRegistry(ctx.parts, watch), watch, calls);
}

export const WATCH_ROUTES: Route[] = [
  route({
    method: 'get',
    path: '/watches',
    operationId: 'listWatches',
    summary: 'Lists the watches',
    query: z.object({
      q: z.string().max(200).default('').describe('Words, #tags or w3-w9, as /list takes them'),
      page: z.coerce.number().int().min(1).default(1),
      limit: z.coerce.number().int().min(1).max(200).default(50),
    }),
    result: schemas.watchListSchema,
    async handle(ctx, { query: { q, page, limit } }) {
      const own = await ctx.parts.registry.watchesOf(ctx.chatId);
      const all = q ? await searchWatches(ctx, q) : own;
      const watches = [];
      for (const watch of all.slice((page - 1) * limit, page * limit))
        watches.push(await setImmediate().then(() => viewOf(ctx, watch)));
      return {
        watches,
        total: all.length,
        next: page * limit < all.length ? page + 1 : null,
        numbers: all.map(({ number }) => number),
        tags: [...new Set(own.flatMap(({ tags }) => tags))].sort(),
      };
    },
  }),
  route({
    method: 'post',
    path: '/watches',
    operationId: 'addWatch',
    summary: 'Adds a watch. One for the same page and selector is a 409',
    body: schemas.newWatchSchema,
    result: schemas.changedWatchSchema,
    status: 201,
    async handle(ctx, { body: { url, selector, ...rest } }) {
      const draft = new DraftRegistry(ctx.parts);
      const adding = ctx.next(draft);
      await addWatch(adding, url, { selector: selector ?? '' });
      const { watch } = draft;
      if (watch?.number !== 0)
        throw new Problem(
          409,
          watch
            ? plainText(ctx.words.done.duplicate(await nameOf(ctx, watch), tagOf(watch)))
            : adding.replyText,
        );
      return runAll(ctx, draft, watch, callsFor(rest, watch));
    },
  }),
  route({
    method: 'post',
    path: '/watches/actions',
    operationId: 'actOnWatches',
    summary: 'Runs one command on many watches',
    body: schemas.actionSchema,
    result: schemas.actionResultSchema,
    async handle(ctx, { body: { action, numbers, argument } }) {
      const watches = [];
      for (const number of new Set(numbers))
        watches.push(await watchIn(ctx, { number: String(number) }));
      // The "+" keeps a tag such as "all" from being read as more watches to act on.
      const typed =
        action === 'tag'
          ? argument.replace(/^(?!-.|off$)(?=.)/, '+')
          : ['every', 'snooze', 'via'].includes(action)
            ? argument
            : '';
      await ctx.run(action, `${await saveSelection(ctx, watches)} ${typed}`);
      return {
        reply: ctx.replyText,
        undo: action === 'check' ? null : `${undoIdOf(ctx)} ${watches.length}`,
      };
    },
  }),
  route({
    method: 'post',
    path: '/undo',
    operationId: 'undo',
    summary: 'Takes back a command on many watches, or with `number`, a removal',
    body: z.union([z.strictObject({ undo: z.string() }), z.strictObject({ number: z.int() })]),
    result: z.object({ reply: z.string() }),
    async handle(ctx, { body }) {
      await ('undo' in body ? ctx.run('revert', body.undo) : ctx.run('undo', '', body.number));
      return { reply: ctx.replyText };
    },
  }),
  route({
    method: 'get',
    path: '/watches/{number}',
    operationId: 'getWatch',
    summary: 'Gives one watch',
    result: schemas.watchSchema,
    handle: async (ctx, { params }) => viewOf(ctx, await watchIn(ctx, params)),
  }),
  route({
    method: 'patch',
    path: '/watches/{number}',
    operationId: 'changeWatch',
    summary: 'Changes the settings that are given: all of them, or none',
    body: schemas.patchSchema,
    result: schemas.changedWatchSchema,
    async handle(ctx, { params, body }) {
      const watch = await watchIn(ctx, params);
      const draft = new DraftRegistry(ctx.parts, watch);
      if (body.name === null) await draft.change(watch, { name: null });
      return runAll(ctx, draft, watch, callsFor(body, watch));
    },
  }),
  route({
    method: 'delete',
    path: '/watches/{number}',
    operationId: 'removeWatch',
    summary: 'Removes a watch. That can be undone for a day',
    status: 204,
    handle: async (ctx, { params }) => ctx.run('remove', '', (await watchIn(ctx, params)).number),
  }),
  route({
    method: 'post',
    path: '/watches/{number}/check',
    operationId: 'checkWatch',
    summary: 'Starts a check. `isChecking` is true until it has ended',
    result: schemas.watchSchema,
    status: 202,
    handle: async (ctx, { params }) => runOn(ctx, await watchIn(ctx, params), [['check', '']]),
  }),
  route({
    method: 'post',
    path: '/watches/{number}/commands',
    operationId: 'runCommand',
    summary: 'Runs one of the chat’s other commands on a watch',
    body: schemas.commandSchema,
    result: schemas.commandResultSchema,
    async handle(ctx, { params, body }) {
      const { notes, ...watch } = await runOn(ctx, await watchIn(ctx, params), [
        [body.command, body.argument],
      ]);
      return { reply: notes.join('\n'), watch };
    },
  }),
  route({
    method: 'post',
    path: '/feeds',
    operationId: 'addFeed',
    summary: 'Makes the address of an Atom feed, with a token that can only read it',
    body: z.strictObject({
      watches: z.string().max(200).default('all').describe('w3, #tag or all'),
    }),
    result: z.object({ url: z.string() }),
    status: 201,
    async handle(ctx, { body }) {
      const token = await issueToken(ctx.parts, {
        ...ctx.caller,
        kind: 'feed',
        scope: await feedScope(ctx, body.watches),
      });
      return { url: feedAddress(ctx.parts.settings, token) };
    },
  }),
];
