import { OperatorError } from '../../common/runtime/operator-error.js';
import type { Dependencies } from '../../common/runtime/service.js';
import { backoffMs } from '../../common/time/clock.js';
import { SECOND } from '../../common/time/duration.js';
import type { Answered, BotApi } from './api.js';
import type { Refusal } from './refusal.js';

export interface Listening extends Pick<Dependencies, 'clock' | 'log' | 'settings' | 'vitals'> {
  api: BotApi;
  stopping: AbortSignal;
}

export const UPDATE_KINDS = ['message', 'callback_query', 'my_chat_member'] as const;

const BAD_TOKEN =
  'Telegram does not accept TELEGRAM_BOT_TOKEN: the token is wrong or was revoked. ' +
  'Get the right one from @BotFather.';

/** For the calls that the bot cannot do without. `judge` may throw to give up. */
export async function insist<T>(
  { clock, log, vitals, stopping }: Listening,
  call: () => Promise<Answered<T>>,
  judge?: (refusal: Refusal) => void,
): Promise<T> {
  const done = vitals.expect('hearing from Telegram');
  try {
    for (let failures = 1; ; failures++) {
      const answer = await call();
      stopping.throwIfAborted();
      if (answer.ok) return answer.result;

      const { refusal } = answer;
      if (refusal.kind === 'bad-token') throw new OperatorError(BAD_TOKEN);
      judge?.(refusal);
      log.warn(refusal, 'cannot get updates from Telegram; trying again');
      await clock.sleep(
        refusal.kind === 'wait' ? refusal.waitMs : backoffMs(failures, 250, 10 * SECOND),
        stopping,
      );
    }
  } finally {
    done();
  }
}
