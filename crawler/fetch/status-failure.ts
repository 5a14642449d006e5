import { failed, type Failed } from '../../common/domain/reading/failure.js';
import { botCheckByHeaders, botCheckIn } from '../not-the-page/bot-check.js';
import { ERROR_PAGE_BYTES } from './body.js';
import { header, type Headers } from './headers.js';
import { retryAfterMs } from './retry-after.js';

const PROXY_LOGIN = 407;
/** The statuses that bot checks come with. */
export const WALL_STATUSES = [400, 401, 403, 405, 406, 429, 503];

/** The failure that an answer other than the page stands for. `start` is the start of its body. */
export function statusFailure(status: number, headers: Headers, start: string): Failed {
  if (status === PROXY_LOGIN) return failed('proxy');
  const waitMs = retryAfterMs(header(headers, 'retry-after'), header(headers, 'date'), Date.now());
  const counts = waitMs !== undefined && (status === 429 || status === 503);
  const facts = counts ? { status, retryAfterMs: waitMs } : { status };
  const detail = botCheckByHeaders(headers) ?? botCheckIn(start.slice(0, ERROR_PAGE_BYTES));
  return detail ? failed('bot-check', { ...facts, detail }) : failed('http-status', facts);
}
