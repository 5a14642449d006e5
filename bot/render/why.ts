import { previewOf } from '../../common/domain/reading/preview.js';
import type { Words } from '../wording/index.js';
import { timesOf, type CardFacts } from './card.js';
import { heading, openAndSettings, seenBy, tagOf } from './heading.js';
import { healthOf } from './health.js';
import type { Message } from './message.js';
import { lines, paragraphs, rich } from './rich.js';

/** Explains a silence: when the page was checked, what was seen, what was held back, and what is next. */
export function why(words: Words, facts: CardFacts): Message {
  const { watch, state, now } = facts;
  const { baseline, trouble: streak, noise } = state ?? {};
  const health = healthOf(watch, state);
  const failure = streak && words.failure(streak.failure);
  const held = noise?.held.map((one) => words.why.heldRow(one, now)) ?? [];
  return {
    text: paragraphs(
      rich`${tagOf(watch)} ${heading(watch, baseline?.title)}`,
      lines(
        words.card.condition(health, watch),
        failure && (health === 'failing' ? failure : words.why.briefFailure(failure)),
        noise?.pending && words.why.confirming,
        timesOf(words, facts),
      ),
      baseline && seenBy(words, watch, baseline.kind, previewOf(baseline, { ...watch, when: [] })),
      held.length > 0
        ? lines(words.why.heldBack, ...held)
        : facts.waiting === 0 && words.why.nothingHeld,
    ),
    buttons: [openAndSettings(words, watch)],
    isMenu: true,
  };
}
