import { idOf } from '../../common/domain/noise/ignore-rule.js';
import { isInBrowser } from '../../common/domain/reading/fetcher.js';
import { previewOf } from '../../common/domain/reading/preview.js';
import { clip } from '../../common/domain/text.js';
import { nextRun } from '../../common/domain/time/timetable.js';
import { HEARABLE, type Held } from '../../common/models/noise.js';
import type { Schedule } from '../../common/models/schedule.js';
import type { State } from '../../common/models/state.js';
import { isRunning, type Watch } from '../../common/models/watch.js';
import type { Words } from '../wording/index.js';
import { partButtons } from './buttons.js';
import { describePreview, heading, linkTo, openAndSettings, tagOf } from './heading.js';
import { healthOf, overdueMs } from './health.js';
import { ignoreList } from './ignore-list.js';
import { button, inRows, type Button, type Message } from './message.js';
import { lines, link, paragraphs, rich, type Rich } from './rich.js';

const IGNORE_ENTRIES_SHOWN = 4;

export interface CardFacts {
  watch: Watch;
  /** Undefined if the stored state dates from before the last edit. */
  state: State | undefined;
  schedule: Schedule | undefined;
  /**
   * When an alert raised now would be sent. `waiting` counts the alerts that are already deferred.
   */
  releaseAt: number;
  waiting: number;
  /** Undefined if the bot has no language model. */
  model?: { isUsed: boolean };
  /** The operator has regions or proxies. */
  hasRoutes?: boolean;
  heldByModel: Held[];
  now: number;
}

/** The differences that the comparator or the language model held back, newest first. */
export const heldIn = ({ state, heldByModel }: CardFacts): Held[] =>
  [...heldByModel, ...(state?.noise.held ?? [])].sort((a, b) => b.at - a.at);

/** The card's lines about check times, deferred alerts and the destination. */
function timesOf(
  words: Words,
  { watch, state, schedule, releaseAt, waiting, now }: CardFacts,
): Rich {
  const isPlanned = schedule?.edit === watch.edit && !schedule.claim;
  const unplanned = watch.timetable ? nextRun(watch.timetable, now) : now;
  const times = {
    checkedAt: state?.checkedAt ?? undefined,
    changedAt: state?.changedAt ?? undefined,
    nextAt: isRunning(watch)
      ? isPlanned
        ? (schedule.nextAt ?? now)
        : unplanned < Infinity
          ? unplanned
          : now
      : undefined,
    now,
  };
  const lateMs = schedule && overdueMs(schedule, now);
  return lines(
    lateMs !== undefined && words.card.overdue(lateMs),
    words.card.times(times, watch),
    releaseAt > now && words.card.deferredUntil(releaseAt, now),
    waiting > 0 && words.card.waiting(waiting),
    watch.urgent && words.card.urgent,
    watch.sendTo && words.card.sentTo(watch.sendTo.title),
  );
}

/** The buttons of each page of the card. */
const MENUS = {
  card: ({ buttons }, { watch: { number, status }, state }) => [
    [
      button(buttons.check, 'check', number),
      status === 'paused'
        ? button(buttons.resume, 'resume', number)
        : button(buttons.pause, 'pause', number),
    ],
    [button(buttons.interval, 'every', number), button(buttons.when, 'when', number)],
    [button(buttons.what, 'what', number), button(buttons.where, 'where', number)],
    [
      button(buttons.history, 'history', number),
      ...(state && (state.baseline?.product || state.series.points.length > 1)
        ? [button(buttons.chart, 'chart', number)]
        : []),
      button(buttons.why, 'why', number),
    ],
    [
      button(buttons.name, 'name', number),
      button(buttons.tag, 'tag', number),
      button(buttons.more, 'more', number),
    ],
    [button(buttons.remove, 'remove', number), button(buttons.list, 'list')],
  ],
  what: (words, { watch, state }) => [
    [
      button(words.buttons.find, 'find', watch.number),
      button(words.buttons.selector, 'selector', watch.number),
    ],
    partButtons(words, watch, state?.baseline?.kind ?? 'html'),
    [
      button(words.buttons.ignore, 'ignore', watch.number),
      button(words.buttons.exclude, 'exclude', watch.number),
    ],
    [
      button(
        words.buttons.visual(watch.request.visual === true),
        'visual',
        watch.number,
        watch.request.visual ? 'off' : 'on',
      ),
    ],
    [
      ...(state?.baseline?.product ? [button(words.buttons.asText, 'text', watch.number)] : []),
      ...((state?.baseline?.list?.next ?? watch.selection.pages)
        ? [button(words.buttons.morePages, 'pages', watch.number)]
        : []),
      ...(state?.baseline?.feedUrl ? [button(words.buttons.feed, 'feed', watch.number)] : []),
    ],
  ],
  where: ({ buttons }, { watch: { number, urgent, snoozedUntil, withPictures }, now }) => [
    [
      snoozedUntil > now
        ? button(buttons.wake, 'snooze', number, 'off')
        : button(buttons.snooze, 'snooze', number),
      button(buttons.urgent(urgent), 'urgent', number, urgent ? 'off' : 'on'),
    ],
    [button(buttons.sendTo, 'sendto', number), button(buttons.chatSettings, 'settings')],
    [button(buttons.pictures(withPictures), 'screenshot', number, withPictures ? 'off' : 'on')],
  ],
  more: ({ buttons }, { watch: { number, request }, state, model, hasRoutes }) => [
    [button(buttons.address, 'url', number), button(buttons.screenshot, 'screenshot', number)],
    [button(buttons.header, 'header', number), button(buttons.encoding, 'encoding', number)],
    [button(buttons.steps, 'steps', number), button(buttons.post, 'post', number)],
    model
      ? [
          button(
            model.isUsed ? buttons.modelOff : buttons.modelOn,
            'model',
            number,
            model.isUsed ? 'off' : 'on',
          ),
        ]
      : [],
    hasRoutes || request.via ? [button(buttons.via, 'via', number)] : [],
    request.trusted ? [button(buttons.distrust, 'trust', number, 'off')] : [],
    [
      (request.browser ?? isInBrowser(state?.escalation?.fetcher))
        ? button(buttons.browserOff, 'browser', number, 'off')
        : button(buttons.browserOn, 'browser', number, 'on'),
    ],
  ],
} satisfies Record<string, (words: Words, facts: CardFacts) => Button[][]>;
export type Menu = keyof typeof MENUS;

export function card(words: Words, facts: CardFacts, menu: Menu): Message {
  const { watch, state } = facts;
  const { url } = watch.request;
  const health = healthOf(watch, state);
  const currency = state?.series.currency ?? null;
  const removeRule = watch.when.map((one) => [
    button(`✖ ${words.prices.label(one, currency)}`, 'unwhen', watch.number, idOf(one)),
  ]);
  const ignored = ignoreList(words, watch, state, 0, IGNORE_ENTRIES_SHOWN);

  return {
    text: paragraphs(
      lines(
        rich`${tagOf(watch)} ${heading(watch, state?.baseline?.title)}`,
        link(
          clip(
            watch.request.hasDatedUrl ? url.replaceAll('%7B', '{').replaceAll('%7D', '}') : url,
            200,
          ),
          linkTo(watch),
        ),
        watch.tags.map((one) => `#${one}`).join(' '),
      ),
      lines(
        words.card.health(health, watch),
        health === 'failing' && state?.trouble && words.failure(state.trouble.failure),
        state?.escalation && words.fetchers.inUse(state.escalation.fetcher),
        timesOf(words, facts),
      ),
      state?.baseline
        ? describePreview(
            words,
            watch,
            state.baseline.kind,
            previewOf(state.baseline, { ...watch, when: [] }),
          )
        : words.watch.part(watch),
      lines(...watch.when.map((one) => words.prices.rules([one], currency))),
      ignored.text,
    ),
    buttons: [
      ...MENUS[menu](words, facts),
      ...(menu === 'card'
        ? [...removeRule, ...ignored.buttons]
        : [[button(words.buttons.back, 'card', watch.number)]]),
    ],
    isMenu: true,
  };
}

/**
 * The /why message: when the page was checked, what it showed, what was suppressed and what comes
 * next.
 */
export function renderWhy(words: Words, facts: CardFacts): Message {
  const { watch, state, now } = facts;
  const { baseline, trouble: streak, noise } = state ?? {};
  const health = healthOf(watch, state);
  const failure = streak && words.failure(streak.failure);
  const hear = HEARABLE.filter(
    (kind) => noise?.held.some(({ why }) => why === kind) && !watch.filters.heard?.includes(kind),
  ).map((kind) => button(words.lists.hearButton(kind), 'hear', watch.number, kind));
  const held = heldIn(facts).map((one) => words.why.heldRow(one, now));
  return {
    text: paragraphs(
      rich`${tagOf(watch)} ${heading(watch, baseline?.title)}`,
      lines(
        words.card.health(health, watch),
        failure && (health === 'failing' ? failure : words.why.briefFailure(failure)),
        noise?.pending && words.why.confirming,
        timesOf(words, facts),
      ),
      baseline &&
        describePreview(words, watch, baseline.kind, previewOf(baseline, { ...watch, when: [] })),
      held.length > 0
        ? lines(words.why.heldBack, ...held)
        : facts.waiting === 0 && words.why.nothingHeld,
    ),
    buttons: [...inRows(hear, 2), openAndSettings(words, watch)],
    isMenu: true,
  };
}
