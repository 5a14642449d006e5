import { SECOND } from '../../common/domain/time/duration.js';
import { backoffMs } from '../../common/infra/runtime/clock.js';
import { OperatorError } from '../../common/infra/runtime/operator-error.js';
import type { Dependencies } from '../../common/infra/runtime/service.js';
import type { ApiError, ApiResult, BotApi } from './api.js';

export interface ListenerParts extends Pick<
  Dependencies,
  'clock' | 'log' | 'settings' | 'progress'
> {
  api: BotApi;
  stopping: AbortSignal;
}

export const UPDATE_KINDS = ['message', 'callback_query', 'my_chat_member'] as const;

const BAD_TOKEN =
  'Telegram does not accept TELEGRAM_BOT_TOKEN: the token is wrong or was revoked. ' +
  'Get the right one from @BotFather.';

/** Retries a call that the bot cannot work without. `onError` may throw to give up. */
export async function retryUntilAnswered<T>(
  { clock, log, progress, stopping }: ListenerParts,
  call: () => Promise<ApiResult<T>>,
  onError?: (apiError: ApiError) => void,
): Promise<T> {
  const done = progress.expect('hearing from Telegram');
  try {
    for (let failures = 1; ; failures++) {
      const answer = await call();
      stopping.throwIfAborted();
      if (answer.ok) return answer.result;

      const { apiError } = answer;
      if (apiError.kind === 'bad-token') throw new OperatorError(BAD_TOKEN);
      onError?.(apiError);
      log.warn(apiError, 'cannot get updates from Telegram; trying again');
      await clock.sleep(
        apiError.kind === 'wait' ? apiError.waitMs : backoffMs(failures, 250, 10 * SECOND),
        stopping,
      );
    }
  } finally {
    done();
  }
}
