import type { Update } from 'telegraf/types';
import { SECOND } from '../../common/domain/time/duration.js';
import { OperatorError } from '../../common/infra/runtime/operator-error.js';
import type { ApiError } from './api.js';
import { retryUntilAnswered, UPDATE_KINDS, type ListenerParts } from './retry.js';

const POLL_SECONDS = 25;
/** One conflict can be our own previous process, whose last poll was still open. */
const CONFLICTS = 3;
const CONFLICT_WINDOW_MS = 60 * SECOND;

const SECOND_POLLER =
  'Telegram reports a conflict: another process is polling with the same TELEGRAM_BOT_TOKEN. ' +
  'Only one bot may run per token, so stop the other one, or give this one a token of its own. ' +
  'Several replicas need TELEGRAM_WEBHOOK_URL.';

/**
 * Long polling. An update is confirmed to Telegram only after `accept` has resolved. Telegraf's
 * poller is not used: it waits for the slowest handler of each batch, and confirms unhandled
 * updates.
 */
export async function poll(
  deps: ListenerParts,
  accept: (update: Update) => Promise<void>,
): Promise<never> {
  const { api, clock, log, stopping: signal } = deps;
  let conflictsAt: number[] = [];
  function noteConflict({ kind, description }: ApiError): void {
    if (kind !== 'conflict') return;
    conflictsAt = [
      ...conflictsAt.filter((at) => clock.now() - at < CONFLICT_WINDOW_MS),
      clock.now(),
    ];
    if (conflictsAt.length >= CONFLICTS)
      throw new OperatorError(`${SECOND_POLLER} (${description})`);
  }

  await retryUntilAnswered(deps, () => api.call('deleteWebhook', {}, { signal }));
  const options = { signal, deadlineMs: (POLL_SECONDS + 10) * SECOND };
  for (let offset = 0; ;) {
    const request = { offset, timeout: POLL_SECONDS, allowed_updates: UPDATE_KINDS };
    const updates = await retryUntilAnswered(
      deps,
      () => api.call('getUpdates', request, options),
      noteConflict,
    );
    // A server that answers at once with nothing must not be asked in a tight loop.
    if (updates.length === 0) await clock.sleep(50, signal);
    try {
      for (const update of updates) {
        await accept(update);
        offset = update.update_id + 1;
      }
    } catch (err) {
      log.error({ err }, 'an update could not be saved; Telegram keeps it for now');
      await clock.sleep(SECOND, signal);
    }
  }
}
