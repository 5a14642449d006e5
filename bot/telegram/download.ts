import { createReadStream } from 'node:fs';
import { isAbsolute } from 'node:path';
import { MINUTE } from '../../common/domain/time/duration.js';
import { collect } from '../../common/infra/net/collect.js';
import { withDeadline } from '../../common/infra/runtime/deadline.js';
import type { Logger } from '../../common/infra/runtime/logger.js';
import type { BotApi } from './api.js';
import { httpRequest } from './http-request.js';

export const SELF_HOSTED_FILES =
  'A self-hosted Bot API server does not serve files. For imports, run it with --local, and let the bot read its folder at the same path.';

/**
 * Downloads a file that a user sent. Any error gives undefined, because its message could contain
 * the URL with the token.
 */
export async function download(
  { api, log }: { api: BotApi; log: Logger },
  fileId: string,
  maxBytes: number,
): Promise<Buffer | undefined> {
  const file = await api.call('getFile', { file_id: fileId });
  if (!file.ok) return undefined;

  const { file_path: path = '' } = file.result;
  const bytes = await withDeadline(2 * MINUTE, undefined, async (signal) => {
    // A self-hosted server in local mode names a file on its own disk.
    if (isAbsolute(path)) return collect(createReadStream(path, { signal }), maxBytes);
    const url = await api.telegram.getFileLink(file.result);
    const response = await httpRequest(url, { agent: api.telegram.options.agent, signal });
    const body = await collect(response, maxBytes);
    return response.statusCode === 200 ? body : undefined;
  }).catch(() => undefined);
  if (!bytes)
    log.warn({ advice: api.isSelfHosted ? SELF_HOSTED_FILES : undefined }, 'a download failed');
  return bytes;
}
