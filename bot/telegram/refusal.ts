import { TelegramError } from 'telegraf';
import { messageOf } from '../../common/runtime/operator-error.js';
import { SECOND } from '../../common/time/duration.js';

/** Why a call did not go through, sorted by what to do about it. */
export type Refusal = { description: string } & (
  | { kind: 'wait'; waitMs: number }
  | { kind: 'moved'; chatId: number }
  | {
      kind:
        | 'passing'
        | 'gone'
        | 'no-topic'
        | 'no-rights'
        | 'unchanged'
        | 'bad-token'
        | 'conflict'
        | 'content';
    }
);

const GONE = /chat not found|chat was deleted|user is deactivated|peer_id_invalid/i;
const NO_RIGHTS = /not enough rights|administrator rights|write_forbidden|restricted/i;
const NO_TOPIC = /message thread not found|topic_(closed|deleted)/i;

export function refusalOf(error: unknown): Refusal {
  // No answer, a cut one, or one that is not JSON.
  if (!(error instanceof TelegramError)) return { kind: 'passing', description: messageOf(error) };

  const { code, description, parameters } = error;
  if (code === 429) {
    return { kind: 'wait', description, waitMs: (parameters?.retry_after ?? 5) * SECOND };
  }
  if (parameters?.migrate_to_chat_id !== undefined) {
    return { kind: 'moved', description, chatId: parameters.migrate_to_chat_id };
  }
  if (code === 401 || code === 404) return { kind: 'bad-token', description };
  if (code === 409) return { kind: 'conflict', description };
  if (NO_TOPIC.test(description)) return { kind: 'no-topic', description };
  if (NO_RIGHTS.test(description)) return { kind: 'no-rights', description };
  if (code === 403 || GONE.test(description)) return { kind: 'gone', description };
  if (/message is not modified/i.test(description)) return { kind: 'unchanged', description };
  return { kind: code === 400 || code === 413 ? 'content' : 'passing', description };
}
