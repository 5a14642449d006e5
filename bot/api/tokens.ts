/** Makes and finds the API's keys, the web app's links and sessions, and the tokens of feeds. */

import { createHash, randomBytes } from 'node:crypto';
import { DAY, MINUTE } from '../../common/domain/time/duration.js';
import type { Dependencies } from '../../common/infra/runtime/service.js';
import type { Settings } from '../../common/infra/settings/settings.js';
import type { Token } from '../../common/models/token.js';

type Parts = Pick<Dependencies, 'store' | 'clock'>;

export const LINK_MS = 10 * MINUTE;

/** When a chat has `maxPerChat` tokens of a kind, a new one revokes the oldest. */
const KINDS: Record<Token['kind'], { prefix: string; maxPerChat: number; lifeMs?: number }> = {
  key: { prefix: 'pb_', maxPerChat: 1 },
  link: { prefix: 'pbl_', maxPerChat: 5, lifeMs: LINK_MS },
  session: { prefix: 'pbs_', maxPerChat: 20, lifeMs: 30 * DAY },
  feed: { prefix: 'pbf_', maxPerChat: 250 },
};

const hashOf = (token: string): string => createHash('sha256').update(token).digest('hex');

/** If `deliver` fails, the new token is revoked and the older ones stay valid. */
export async function issueToken(
  { store, clock }: Parts,
  fields: Pick<Token, 'kind' | 'chatId' | 'userId'> & Partial<Pick<Token, 'scope'>>,
  deliver?: (token: string) => Promise<void>,
): Promise<string> {
  const { kind, chatId, userId, scope = 'all' } = fields;
  const [{ prefix, maxPerChat, lifeMs }, now] = [KINDS[kind], clock.now()];
  const token = prefix + randomBytes(24).toString('hex');
  const older = await store.tokens.find({ where: { chatId, kind } });
  const surplus = older.sort((a, b) => b.createdAt - a.createdAt).slice(maxPerChat - 1);
  await store.tokens.save({
    id: hashOf(token),
    kind,
    chatId,
    userId,
    scope,
    createdAt: now,
    expiresAt: lifeMs ? now + lifeMs : null,
  });
  await deliver?.(token).catch(async (error: unknown) => {
    await store.tokens.remove(hashOf(token));
    throw error;
  });
  await store.tokens.removeWhere({ id: { in: surplus.map(({ id }) => id) } });
  return token;
}

/** A sign-in link works once, so finding it also expires it. */
export async function findToken(
  { store, clock }: Parts,
  token: string,
  kinds: Token['kind'][],
): Promise<Token | undefined> {
  const found = await store.tokens.get(hashOf(token));
  if (!found || !kinds.includes(found.kind) || (found.expiresAt ?? Infinity) <= clock.now())
    return undefined;
  return found.kind === 'link' ? store.tokens.save({ ...found, expiresAt: 0 }, found) : found;
}

/** Where users reach `WEB_PORT`, with a slash at its end. */
export function publicAddress({ PUBLIC_URL, WEB_HOST, WEB_PORT = 80 }: Settings): string {
  const host = /^(0\.0\.0\.0|::)$/.test(WEB_HOST)
    ? '127.0.0.1'
    : WEB_HOST.includes(':')
      ? `[${WEB_HOST}]`
      : WEB_HOST;
  return (PUBLIC_URL ?? `http://${host}:${WEB_PORT}`).replace(/\/*$/, '/');
}

export const feedAddress = (settings: Settings, token: string): string =>
  `${publicAddress(settings)}feed.atom?token=${token}`;
