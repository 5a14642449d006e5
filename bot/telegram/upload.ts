/**
 * Sends a file to the Bot API. Telegraf's own uploads never finish on Node 26: its multipart stream
 * expects one `read()` to return all that is buffered.
 */

import { randomUUID } from 'node:crypto';
import { json } from 'node:stream/consumers';
import { TelegramError, type Telegram } from 'telegraf';
import { z } from 'zod';
import { httpRequest } from './http-request.js';

export interface Upload {
  kind: 'photo' | 'document';
  name: string;
  content: Buffer;
  /** The method's other parameters. */
  fields: Record<string, string | number | boolean | object | undefined>;
}

const METHODS = { photo: 'sendPhoto', document: 'sendDocument' };

const answerSchema = z.discriminatedUnion('ok', [
  z.object({ ok: z.literal(true), result: z.object({ message_id: z.number() }) }),
  z.object({
    ok: z.literal(false),
    error_code: z.number(),
    description: z.string(),
    parameters: z
      .object({ retry_after: z.number().optional(), migrate_to_chat_id: z.number().optional() })
      .optional(),
  }),
]);

/** Not `FormData`, which would turn each line break of a caption into CRLF. */
function multipartBody({ kind, name, content, fields }: Upload, boundary: string): Buffer {
  const start = `--${boundary}\r\ncontent-disposition: form-data; name=`;
  const texts = Object.entries(fields).flatMap(([field, value]) =>
    value === undefined
      ? []
      : `${start}"${field}"\r\n\r\n${typeof value === 'string' ? value : JSON.stringify(value)}\r\n`,
  );
  const filename = name.replace(/["\\\r\n]/g, '_');
  return Buffer.concat([
    Buffer.from(`${texts.join('')}${start}"${kind}"; filename="${filename}"\r\n\r\n`),
    content,
    Buffer.from(`\r\n--${boundary}--\r\n`),
  ]);
}

/** Uses the client's address and agent, and throws what its `callApi` would. */
export async function sendUpload(
  { options: { apiRoot, agent }, token }: Telegram,
  upload: Upload,
  signal: AbortSignal,
): Promise<{ message_id: number }> {
  const url = new URL(`./bot${token}/${METHODS[upload.kind]}`, apiRoot);
  const boundary = randomUUID();
  const headers = { 'content-type': `multipart/form-data; boundary=${boundary}` };
  const body = multipartBody(upload, boundary);
  const response = await httpRequest(url, { method: 'POST', headers, agent, signal }, body);
  const answer = answerSchema.safeParse(await json(response).catch(() => undefined)).data;
  if (!answer)
    throw new Error(`No valid answer to an upload (HTTP ${String(response.statusCode)})`);
  if (!answer.ok) throw new TelegramError(answer);
  return answer.result;
}
