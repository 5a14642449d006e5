import type { Condition } from '../../../common/domain/conditions/condition.js';
import type { Chat } from '../../../common/models/chat.js';

/** One thing that a message asks for. */
export type Wish =
  | { type: 'rule'; rule: Condition }
  /** `schedule` is as /every takes it. */
  | { type: 'every'; schedule: string }
  | { type: 'quiet'; hours: NonNullable<Chat['quiet']> }
  | { type: 'snooze'; ms: number }
  | { type: 'pause' | 'resume' };

/** An interpretation of some words. Unless `isSure`, the user is asked which wish is meant. */
export interface Guess {
  wishes: Wish[];
  isSure: boolean;
}

export const rules = (isSure: boolean, ...all: Condition[]): Guess => ({
  wishes: all.map((rule) => ({ type: 'rule', rule })),
  isSure,
});
