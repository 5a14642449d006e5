import { createReadStream } from 'node:fs';
import http, { type IncomingMessage } from 'node:http';
import https from 'node:https';
import { MINUTE } from '../../common/domain/time/duration.js';
import { collect } from '../../common/infra/net/collect.js';
import { withDeadline } from '../../common/infra/runtime/deadline.js';
import type { BotApi } from './api.js';

/**
 * Downloads a file that a user sent. Any error gives undefined, because its message could contain
 * the URL with the token.
 */
export async function download(
  api: BotApi,
  fileId: string,
  maxBytes: number,
): Promise<Buffer | undefined> {
  const file = await api.call('getFile', { file_id: fileId });
  if (!file.ok) return undefined;

  return withDeadline(2 * MINUTE, undefined, async (signal) => {
    const url = await api.telegram.getFileLink(file.result);
    // A self-hosted server in local mode names a file on its own disk.
    if (url.protocol === 'file:')
      return collect(createReadStream(file.result.file_path ?? ''), maxBytes);
    const { get } = url.protocol === 'https:' ? https : http;
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      get(url, { agent: api.telegram.options.agent, signal }, resolve).on('error', reject);
    });
    const body = await collect(response, maxBytes);
    return response.statusCode === 200 ? body : undefined;
  }).catch(() => undefined);
}
