/** The retry policy of every destination. The kind of failure chooses the wait. */

import { HOUR, MINUTE, SECOND } from '../../common/domain/time/duration.js';
import { backoffMs } from '../../common/infra/runtime/clock.js';
import type { Settings } from '../../common/infra/settings/settings.js';
import type { ApiError } from '../telegram/api.js';

/** `endpoint`: a server that a user chose did not accept a post. */
export type DeliveryFailure = ApiError | { kind: 'endpoint' };

/** How long a destination waits after `failures` in a row, of which this is the last. */
export function retryDelayMs(
  failure: DeliveryFailure,
  failures: number,
  { RETRY_DELAYS: delays }: Pick<Settings, 'RETRY_DELAYS'>,
): number {
  if (failure.kind === 'wait') return failure.waitMs;
  if (failure.kind === 'transient') return backoffMs(failures, 500, 30 * SECOND);
  // Any other refusal by Telegram lasts until a person mends it.
  if (failure.kind !== 'endpoint') return MINUTE;
  const doubled = (delays.at(-1) ?? MINUTE) * 2 ** (failures - delays.length);
  return delays[failures - 1] ?? Math.min(doubled, HOUR);
}

/** True if the failure usually ends by itself, so that the destination is retried without being woken. */
export const isTemporary = ({ kind }: DeliveryFailure): boolean =>
  kind === 'wait' || kind === 'transient';
