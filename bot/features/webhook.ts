import { randomUUID } from 'node:crypto';
import { outletSchema, type Chat } from '../../common/models/chat.js';
import { parseAddress } from '../input/address.js';
import { isOff } from '../input/typed.js';
import { UserError } from '../input/user-error.js';
import { siteOf } from '../render/heading.js';
import { button } from '../render/message.js';
import type { Rich } from '../render/rich.js';
import type { ChatContext } from '../updates/context.js';
import { newSecret, sealEndpoint } from '../webhook/endpoint.js';
import { OUTLETS } from '../webhook/outlets.js';
import { postsOf, queuePost, retryPostsNow } from '../webhook/queue.js';
import { chatCommand } from './settings.js';

/** Posts that the old address never accepted stay queued, and go to the new one. */
async function setWebhook(
  ctx: ChatContext,
  set: Pick<NonNullable<Chat['webhook']>, 'host' | 'sealed' | 'outlet'>,
): Promise<Rich> {
  const { chatId, parts } = ctx;
  await ctx.changeChat({ webhook: { ...set, failures: 0, isTold: false } });
  const now = parts.clock.now();
  await retryPostsNow(parts.store, chatId, now);
  await queuePost(
    parts.store,
    { postId: randomUUID(), chatId, order: now },
    { type: 'test', timestamp: new Date(now).toISOString() },
  );
  return ctx.words.webhook.set(set.host);
}

/** `/webhook URL [format]`. `/webhook slack` keeps the address and changes only the format. */
export const webhook = chatCommand({
  question: (words) => words.webhook.ask,
  choices: ({ buttons }) => [[[buttons.off, 'off']]],
  async run(ctx, argument) {
    const {
      chatId,
      words: { webhook: words },
      parts: { store, settings, key },
    } = ctx;
    if (isOff(argument)) {
      await ctx.changeChat({ webhook: null });
      await store.deliveries.removeWhere(postsOf(chatId));
      return words.off;
    }
    const [address = '', ...rest] = argument.split(/\s+/);
    const [alone, outlet] = [address, rest.join(' ')].map(
      (word) => outletSchema.safeParse(word.toLowerCase()).data,
    );
    const { webhook: current } = await ctx.loadChat();
    if (alone && current) return setWebhook(ctx, { ...current, outlet: alone });
    const { url, login } = parseAddress(address, settings.ALLOW_HOSTS);
    if (rest.length > 0 && !outlet) throw new UserError(words.badOutlet);

    const [host, secret] = [siteOf(url), newSecret()];
    if (!outlet && !(await ctx.sayInPrivate({ text: words.secret(host, secret) })))
      throw new UserError(words.openPrivateChat);
    const sealed = sealEndpoint(key, { url, authorization: login?.[1], secret });
    const text = await setWebhook(ctx, { host, sealed, outlet });
    const likely = outlet
      ? undefined
      : outletSchema.options.find((one) => OUTLETS[one].address.test(url));
    if (likely)
      await ctx.say({
        text: words.suggest(likely),
        buttons: [[button(words.useOutlet(likely), 'webhook', undefined, likely)]],
      });
    return text;
  },
});
