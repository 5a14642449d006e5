import type { Update, UserFromGetMe } from 'telegraf/types';
import { OperatorError } from '../../common/runtime/operator-error.js';
import type { Dependencies } from '../../common/runtime/service.js';
import { backoffMs } from '../../common/time/clock.js';
import { SECOND } from '../../common/time/duration.js';
import type { Answered, BotApi } from './api.js';
import { publishMenus } from './menus.js';

const POLL_SECONDS = 25;
/** One conflict can be our own previous process, whose last poll was still open. */
const CONFLICTS = 3;
const CONFLICT_MEMORY_MS = 60 * SECOND;

const BAD_TOKEN =
  'Telegram does not accept TELEGRAM_BOT_TOKEN: the token is wrong or was revoked. ' +
  'Get the right one from @BotFather.';
const SECOND_POLLER =
  'Telegram reports a conflict: another process is polling with the same TELEGRAM_BOT_TOKEN. ' +
  'Only one bot may run per token, so stop the other one, or give this one a token of its own.';

/**
 * Long polling. Telegraf's own waits for the slowest handler of each batch, and confirms updates
 * that were never handled.
 */
export class Poller {
  private conflictsAt: number[] = [];

  constructor(
    private readonly api: BotApi,
    private readonly deps: Pick<Dependencies, 'clock' | 'log'>,
    private readonly signal: AbortSignal,
  ) {}

  /** Learns who we are, and publishes the command menu. */
  async signIn(): Promise<UserFromGetMe> {
    const { api, signal } = this;
    const me = await this.insist(() => api.call('getMe', {}, { signal }));
    await this.insist(() => api.call('deleteWebhook', {}, { signal }));
    void publishMenus(api, this.deps.log, signal);
    return me;
  }

  /** An update is confirmed to Telegram only once `accept` has resolved for it. */
  async run(accept: (update: Update) => Promise<void>): Promise<never> {
    const { api, signal } = this;
    const options = { signal, deadlineMs: (POLL_SECONDS + 10) * SECOND };
    const allowed_updates = ['message', 'callback_query', 'my_chat_member'] as const;
    for (let offset = 0; ;) {
      const request = { offset, timeout: POLL_SECONDS, allowed_updates };
      const updates = await this.insist(() => api.call('getUpdates', request, options));
      // A server that answers at once with nothing must not be asked in a tight loop.
      if (updates.length === 0) await this.deps.clock.sleep(50, signal);
      try {
        for (const update of updates) {
          await accept(update);
          offset = update.update_id + 1;
        }
      } catch (err) {
        this.deps.log.error({ err }, 'an update could not be saved; Telegram keeps it for now');
        await this.deps.clock.sleep(SECOND, signal);
      }
    }
  }

  private async insist<T>(call: () => Promise<Answered<T>>): Promise<T> {
    const { clock, log } = this.deps;
    for (let failures = 1; ; failures++) {
      const answer = await call();
      this.signal.throwIfAborted();
      if (answer.ok) return answer.result;

      const { refusal } = answer;
      if (refusal.kind === 'bad-token') throw new OperatorError(BAD_TOKEN);
      if (refusal.kind === 'conflict') this.noteConflict(refusal.description);
      log.warn(refusal, 'cannot get updates from Telegram; trying again');
      const waitMs =
        refusal.kind === 'wait' ? refusal.waitMs : backoffMs(failures, 250, 10 * SECOND);
      await clock.sleep(waitMs, this.signal);
    }
  }

  private noteConflict(description: string): void {
    const now = this.deps.clock.now();
    this.conflictsAt = [...this.conflictsAt.filter((at) => now - at < CONFLICT_MEMORY_MS), now];
    if (this.conflictsAt.length >= CONFLICTS) {
      throw new OperatorError(`${SECOND_POLLER} (${description})`);
    }
  }
}
