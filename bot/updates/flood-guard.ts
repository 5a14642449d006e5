import { LIMITS } from '../../common/domain/limits.js';
import { MINUTE } from '../../common/domain/time/duration.js';

/** Counts each chat's commands as they arrive, a minute at a time from its first. */
export class FloodGuard {
  /** In order of their start, so the ones that are over come first. */
  private readonly minutes = new Map<number, { since: number; count: number }>();

  /** A flood is refused once, and the rest of it is skipped: answering it would be a flood too. */
  admit(chatId: number, now: number): 'handle' | 'refuse' | 'skip' {
    for (const [id, { since }] of this.minutes) {
      if (now - since < MINUTE) break;
      this.minutes.delete(id);
    }
    const minute = this.minutes.get(chatId) ?? { since: now, count: 0 };
    this.minutes.set(chatId, minute);
    const over = ++minute.count - LIMITS.commandsPerMinute;
    return over <= 0 ? 'handle' : over === 1 ? 'refuse' : 'skip';
  }
}
