/** Serves `WEB_PORT`: the API, the feeds and the web app. */

import { readFile } from 'node:fs/promises';
import { STATUS_CODES } from 'node:http';
import { createRequire } from 'node:module';
import { getRequestListener } from '@hono/node-server';
import { Hono, type Context } from 'hono';
import { compress } from 'hono/compress';
import { etag } from 'hono/etag';
import { secureHeaders } from 'hono/secure-headers';
import type { UserFromGetMe } from 'telegraf/types';
import { z } from 'zod';
import { LIMITS } from '../../common/domain/limits.js';
import { listenOn } from '../../common/infra/runtime/http-server.js';
import type { Stoppable } from '../../common/infra/runtime/stopping.js';
import { languageSchema } from '../../common/models/chat.js';
import type { Token } from '../../common/models/token.js';
import { UserError } from '../input/user-error.js';
import { plainText } from '../render/rich.js';
import type { BotParts } from '../updates/context.js';
import { wordsIn } from '../wording/index.js';
import { Access, miniAppUser } from './access.js';
import { atomFeed } from './atom.js';
import { openApiDocument } from './openapi.js';
import { PAGE_ROUTES } from './page-routes.js';
import { parsed, Problem, type Route } from './route.js';
import { findToken, issueToken, publicAddress } from './tokens.js';
import { WATCH_ROUTES } from './watch-routes.js';

const ROUTES = [...WATCH_ROUTES, ...PAGE_ROUTES];
const FILES = {
  '/': ['index.html', 'text/html'],
  '/app.js': ['app.js', 'text/javascript'],
  '/app.css': ['app.css', 'text/css'],
} as const;
const SELF = ["'self'"];

const headers = secureHeaders({
  contentSecurityPolicy: {
    defaultSrc: ["'none'"],
    scriptSrc: [...SELF, 'https://telegram.org/js/telegram-web-app.js'],
    styleSrc: SELF,
    imgSrc: ['blob:', 'data:'],
    connectSrc: SELF,
    baseUri: ["'none'"],
    formAction: ["'none'"],
    // Telegram's web clients show a Mini App in a frame.
    frameAncestors: ['https://web.telegram.org'],
  },
  xFrameOptions: false,
  strictTransportSecurity: false,
});

function problemResponse({ status, message: detail }: Problem): Response {
  const extraHeaders: Record<string, string> =
    status === 401
      ? { 'www-authenticate': 'Bearer' }
      : status === 429
        ? { 'retry-after': '60' }
        : {};
  const body = JSON.stringify({ type: 'about:blank', title: STATUS_CODES[status], status, detail });
  return new Response(body, {
    status,
    headers: { 'content-type': 'application/problem+json', ...extraHeaders },
  });
}

async function bodyOf<T>({ req }: Context, schema: z.ZodType<T>): Promise<T> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of req.raw.body?.values({ preventCancel: true }) ?? []) {
    const bytes = z.instanceof(Uint8Array).parse(chunk);
    size += bytes.length;
    if (size > LIMITS.apiBodyBytes)
      throw new Problem(413, `The limit for a body is ${LIMITS.apiBodyBytes} bytes.`);
    chunks.push(bytes);
  }
  const json = new Response(Buffer.concat(chunks)).json();
  return parsed(
    schema,
    await json.catch(() => Promise.reject(new Problem(400, 'The body is not JSON.'))),
  );
}

const loginSchema = z.union([z.object({ link: z.string() }), z.object({ initData: z.string() })]);

export async function serveWeb(
  parts: BotParts,
  me: UserFromGetMe,
  port: number,
): Promise<Stoppable> {
  const { settings, store, log } = parts;
  const access = new Access(parts, me);
  async function tokenOf(given: string | undefined, ...kinds: Token['kind'][]): Promise<Token> {
    const token = await findToken(parts, given ?? '', kinds);
    if (token) return token;
    throw new Problem(
      401,
      kinds.includes('key')
        ? 'Send a key from /apikey as “Authorization: Bearer pb_…”.'
        : 'This address does not work any more.',
    );
  }
  const bearerOf = ({ req }: Context): Promise<Token> =>
    tokenOf(/^Bearer +(\S+)$/i.exec(req.header('authorization') ?? '')?.[1], 'key', 'session');

  async function answer(c: Context, one: Route): Promise<Response> {
    const { method, result, isJpeg, status = 200 } = one;
    const token = await bearerOf(c);
    const input = {
      params: c.req.param(),
      query: one.query && parsed(one.query, c.req.query()),
      body: one.body && (await bodyOf(c, one.body)),
    };
    const value = await access.as(token, method !== 'get', (ctx) =>
      one.handle(ctx, input).catch((error: unknown) => {
        throw error instanceof UserError ? new Problem(422, plainText(error.in(ctx.words))) : error;
      }),
    );
    if (isJpeg)
      return c.body(Buffer.from(String(value), 'base64'), 200, { 'content-type': 'image/jpeg' });
    // Parsing also drops every field that the document does not promise.
    return result && status !== 204 ? c.json(result.parse(value), status) : c.body(null, status);
  }

  const app = new Hono().use(headers, compress());
  app.use('/api/*', async (c, next) => {
    c.header('cache-control', 'no-store');
    await next();
  });

  const document = openApiDocument(ROUTES, `${publicAddress(settings)}api/v1`);
  app.get('/api/v1/openapi.json', (c) => c.json(document));
  for (const one of ROUTES)
    app.on(one.method, `/api/v1${one.path.replace(/\{(\w+)\}/g, ':$1')}`, (c) => answer(c, one));

  app.get('/feed.atom', etag(), async (c) => {
    const token = await tokenOf(c.req.query('token'), 'feed');
    const feed = await access.as(token, false, (ctx) => atomFeed(ctx, token));
    return c.body(feed, 200, {
      'content-type': 'application/atom+xml; charset=utf-8',
      'cache-control': 'private',
    });
  });

  // These three are the web app's own, and no part of the API's contract.
  app.post('/api/session', async (c) => {
    const login = await bodyOf(c, loginSchema);
    const userId =
      'initData' in login
        ? miniAppUser(login.initData, settings.TELEGRAM_BOT_TOKEN ?? '')
        : undefined;
    const caller = userId
      ? { chatId: userId, userId }
      : await tokenOf('link' in login ? login.link : undefined, 'link');
    return c.json({
      token: await access.as(caller, true, () => issueToken(parts, { ...caller, kind: 'session' })),
    });
  });
  app.delete('/api/session', async (c) => {
    const { id } = await bearerOf(c);
    await store.tokens.removeWhere({ id, kind: 'session' });
    return c.body(null, 204);
  });
  app.get('/api/words', async (c) => {
    const own = await bearerOf(c).then(
      (token) => access.as(token, false, (ctx) => Promise.resolve(ctx.words)),
      () => wordsIn(languageSchema.catch('en').parse(c.req.header('accept-language')?.slice(0, 2))),
    );
    return c.json({ language: own.locale.language, words: own.app });
  });

  for (const [path, [name, type]] of Object.entries(FILES)) {
    const content = await readFile(createRequire(import.meta.url).resolve(`#web/${name}`), 'utf8');
    app.get(path, etag(), (c) =>
      c.body(content, 200, {
        'content-type': `${type}; charset=utf-8`,
        'cache-control': 'no-cache',
      }),
    );
  }
  app.notFound(() =>
    problemResponse(new Problem(404, 'There is no such route. /api/v1/openapi.json lists them.')),
  );
  app.onError((err) => {
    if (err instanceof Problem) return problemResponse(err);
    if (err instanceof UserError)
      return problemResponse(new Problem(503, plainText(err.in(wordsIn('en')))));
    log.error({ err }, 'a request to the API failed');
    return problemResponse(new Problem(500, 'Something went wrong on our side.'));
  });

  const listener = getRequestListener(app.fetch, { overrideGlobalObjects: false });
  return listenOn(
    'WEB_PORT',
    { port, host: settings.WEB_HOST },
    (request, response) => void listener(request, response),
  );
}
