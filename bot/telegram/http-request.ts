import http, { type IncomingMessage, type RequestOptions } from 'node:http';
import https from 'node:https';

/** For the files that go to and from the Bot API. `fetch` cannot use Telegraf's agent, and so its proxy. */
export const httpRequest = (
  url: URL,
  options: RequestOptions,
  body?: Buffer,
): Promise<IncomingMessage> =>
  new Promise((resolve, reject) => {
    const { request } = url.protocol === 'https:' ? https : http;
    request(url, options, resolve).on('error', reject).end(body);
  });
