/**
 * /web, /apikey and /atom. Each sends a token to the user in private, and `off` revokes the chat's
 * tokens of that kind.
 */

import type { Token } from '../../common/models/token.js';
import { feedAddress, issueToken, LINK_MS, publicAddress } from '../api/tokens.js';
import { splitTargets } from '../input/targets.js';
import { isOff } from '../input/typed.js';
import { UserError } from '../input/user-error.js';
import { button, type Message } from '../render/message.js';
import type { ChatContext } from '../updates/context.js';
import type { Command } from './command.js';
import { watchesNamed } from './many.js';

const isRevoking = (argument: string): boolean =>
  argument !== '' && (isOff(argument) || /^(revoke|отозвать|revocar)$/i.test(argument));

async function revoke(ctx: ChatContext, kinds: Token['kind'][]): Promise<unknown> {
  await ctx.parts.store.tokens.removeWhere({ chatId: ctx.chatId, kind: { in: kinds } });
  return ctx.say(ctx.words.web.revoked);
}

async function sendToken(
  ctx: ChatContext,
  fields: Pick<Token, 'kind'> & Partial<Token>,
  messageFor: (token: string) => Message,
): Promise<void> {
  const { words, parts, chatId } = ctx;
  if (!parts.settings.WEB_PORT) throw new UserError(words.web.isOff);
  if (ctx.isAnonymous) throw new UserError(words.web.openPrivateChat);
  await issueToken(parts, { ...fields, chatId, userId: ctx.from?.id ?? 0 }, async (token) => {
    if (!(await ctx.sayInPrivate(messageFor(token))))
      throw new UserError(words.web.openPrivateChat);
  });
  if (!ctx.isPrivate) await ctx.say(words.web.sentInPrivate);
}

export const web: Command = (ctx, { argument }) => {
  if (isRevoking(argument)) return revoke(ctx, ['link', 'session']);
  const address = publicAddress(ctx.parts.settings);
  // Telegram tells a Mini App who the user is, and not which group they came from.
  const isMiniApp = ctx.isPrivate && address.startsWith('https:');
  return sendToken(ctx, { kind: 'link' }, (token) => ({
    text: ctx.words.web.link(`${address}#login=${token}`, LINK_MS),
    buttons: isMiniApp ? [[{ label: ctx.words.buttons.web, url: address, isMiniApp }]] : [],
  }));
};

export const apikey: Command = async (ctx, { argument }) => {
  const { words, parts, chatId } = ctx;
  if (isRevoking(argument)) return revoke(ctx, ['key']);
  if (argument !== 'new' && (await parts.store.tokens.count({ chatId, kind: 'key' })) > 0)
    return ctx.say({
      text: words.web.hasKey,
      buttons: [
        [
          button(words.web.newKey, 'apikey', undefined, 'new'),
          button(words.web.revokeKey, 'apikey', undefined, 'off'),
        ],
      ],
    });
  return sendToken(ctx, { kind: 'key' }, (key) => ({
    text: words.web.key(key, `${publicAddress(parts.settings)}api/v1`),
  }));
};

/** Throws a `UserError` unless this names watches of the chat. */
export async function feedScope(ctx: ChatContext, typed: string): Promise<string> {
  const [targets, rest] = splitTargets(typed);
  if (rest || typed.includes('@')) throw new UserError(ctx.words.web.badScope);
  await watchesNamed(ctx, targets);
  return typed || 'all';
}

export const atom: Command = async (ctx, { argument }) =>
  isRevoking(argument)
    ? revoke(ctx, ['feed'])
    : sendToken(ctx, { kind: 'feed', scope: await feedScope(ctx, argument) }, (token) => ({
        text: ctx.words.web.feed(feedAddress(ctx.parts.settings, token)),
      }));
