import { sightOf } from '../../common/check/sight.js';
import { words } from '../wording/index.js';
import { conditionOf, currentState, timesOf, type CardFacts } from './card.js';
import { heading, openAndSettings, seenBy, tagOf } from './heading.js';
import type { Message } from './message.js';
import { lines, paragraphs, rich } from './rich.js';

/** Explains a silence: when the page was checked, what was seen, what was held back, and what is next. */
export function why(facts: CardFacts): Message {
  const { watch, now } = facts;
  const state = currentState(watch, facts.state);
  const { baseline, trouble, noise } = state ?? {};
  const condition = conditionOf(watch, state);
  const failure = trouble && words.failure(trouble.failure);
  const held = noise?.held.map((one) => words.why.heldRow(one, now)) ?? [];
  return {
    text: paragraphs(
      rich`${tagOf(watch)} ${heading(watch, baseline?.title)}`,
      lines(
        words.card.condition(condition, watch.intervalMs),
        failure && (condition === 'failing' ? failure : words.why.briefFailure(failure)),
        noise?.pending && words.why.confirming,
        words.card.times(timesOf({ ...facts, state })),
      ),
      baseline && seenBy(watch, baseline.kind, sightOf(baseline, { ...watch, when: [] })),
      held.length > 0 ? lines(words.why.heldBack, ...held) : words.why.nothingHeld,
    ),
    buttons: [openAndSettings(watch)],
  };
}
