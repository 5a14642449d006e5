import { sightOf } from '../../common/check/sight.js';
import type { Schedule } from '../../common/models/schedule.js';
import type { State } from '../../common/models/state.js';
import type { Watch } from '../../common/models/watch.js';
import { clip } from '../../common/text.js';
import { words } from '../wording/index.js';
import { heading, seenBy, tagOf } from './heading.js';
import { button, type Button, type Message } from './message.js';
import { lines, link, paragraphs, rich } from './rich.js';
import { silences } from './silences.js';

const SILENCES_SHOWN = 4;

export type Condition = 'stopped' | 'paused' | 'failing' | 'new' | 'watching';

/** What is stored about an earlier address or selector says nothing of the present one. */
export const currentState = (watch: Watch, state?: State): State | undefined =>
  state?.revision === watch.revision ? state : undefined;

export function conditionOf(watch: Watch, state?: State): Condition {
  if (watch.suspended) return 'stopped';
  if (watch.status === 'paused') return 'paused';
  if (state?.trouble && (state.trouble.told || state.trouble.outageSince !== null))
    return 'failing';
  return state?.baseline ? 'watching' : 'new';
}

export interface CardFacts {
  watch: Watch;
  state: State | undefined;
  schedule: Schedule | undefined;
  now: number;
}

export function timesOf({
  watch,
  state,
  schedule,
  now,
}: CardFacts): Parameters<typeof words.card.times>[0] {
  const ago = (at?: number | null): number | undefined => (at ? now - at : undefined);
  const isPlanned = schedule?.edit === watch.edit && !schedule.claim;
  const nextInMs = isPlanned ? (schedule.nextAt ?? 0) - now : 0;
  return {
    checkedAgoMs: ago(state?.checkedAt),
    changedAgoMs: ago(state?.changedAt),
    nextInMs: watch.status === 'active' && !watch.suspended ? nextInMs : undefined,
  };
}

export function card(facts: CardFacts): Message {
  const { watch } = facts;
  const { number, request } = watch;
  const state = currentState(watch, facts.state);
  const condition = conditionOf(watch, state);
  const quiet = silences(watch, state, 0, SILENCES_SHOWN);
  const { buttons } = words;

  return {
    text: paragraphs(
      lines(
        rich`${tagOf(watch)} ${heading(watch, state?.baseline?.title)}`,
        link(clip(request.url, 200), request.url),
      ),
      lines(
        words.card.condition(condition, watch.intervalMs),
        condition === 'failing' && state?.trouble && words.failure(state.trouble.failure),
        words.card.times(timesOf({ ...facts, state })),
      ),
      state?.baseline
        ? seenBy(watch, state.baseline.kind, sightOf(state.baseline, { ...watch, when: [] }))
        : words.watch.part(watch),
      watch.when.length > 0 && words.prices.rules(watch.when, state?.series.currency ?? null),
      quiet.text,
    ),
    buttons: [
      [
        button(buttons.check, 'check', number),
        watch.status === 'paused'
          ? button(buttons.resume, 'resume', number)
          : button(buttons.pause, 'pause', number),
      ],
      [button(buttons.interval, 'every', number), button(buttons.name, 'name', number)],
      [button(buttons.find, 'find', number), button(buttons.pickPart, 'parts', number)],
      [
        button(buttons.when, 'when', number),
        ...(state?.series.points.length ? [button(buttons.chart, 'chart', number)] : []),
      ],
      [button(buttons.why, 'why', number), button(buttons.more, 'more', number)],
      [button(buttons.remove, 'remove', number), button(buttons.list, 'list')],
      ...quiet.buttons,
    ],
  };
}

/** The settings that most watches never need. */
export function moreButtons({ number, request, withPictures }: Watch): Button[][] {
  const { buttons } = words;
  return [
    [button(buttons.selector, 'selector', number), button(buttons.address, 'url', number)],
    [button(buttons.ignore, 'ignore', number), button(buttons.screenshot, 'screenshot', number)],
    [button(buttons.exclude, 'exclude', number), button(buttons.header, 'header', number)],
    [
      button(buttons.encoding, 'encoding', number),
      request.browser
        ? button(buttons.browserOff, 'browser', number, 'off')
        : button(buttons.browserOn, 'browser', number, 'on'),
    ],
    [button(buttons.pictures(withPictures), 'screenshot', number, withPictures ? 'off' : 'on')],
    [button(buttons.back, 'back', number)],
  ];
}
