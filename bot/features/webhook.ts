import { randomUUID } from 'node:crypto';
import { parseAddress } from '../input/address.js';
import { isOff } from '../input/typed.js';
import { UserError } from '../input/user-error.js';
import { siteOf } from '../render/heading.js';
import { newSecret, sealEndpoint } from '../webhook/endpoint.js';
import { postsOf, queuePost, retryPostsNow } from '../webhook/queue.js';
import { chatCommand } from './settings.js';

export const webhook = chatCommand({
  question: (words) => words.webhook.ask,
  choices: ({ buttons }) => [[[buttons.off, 'off']]],
  async run(ctx, argument) {
    const {
      chatId,
      words: { webhook: words },
      parts: { store, settings, sender, key, clock },
    } = ctx;
    if (isOff(argument)) {
      await ctx.changeChat({ webhook: null });
      await store.deliveries.removeWhere(postsOf(chatId));
      return words.off;
    }
    const { url, login } = parseAddress(argument, settings.ALLOW_HOSTS);
    const [host, secret] = [siteOf(url), newSecret()];
    const own = {
      chatId: ctx.isPrivate ? chatId : (ctx.from?.id ?? 0),
      threadId: ctx.isPrivate ? ctx.threadId : null,
    };
    if (ctx.isAnonymous || !(await sender.reply(own, { text: words.secret(host, secret) })).ok)
      throw new UserError(words.openPrivateChat);

    const sealed = sealEndpoint(key, { url, authorization: login?.[1], secret });
    // Posts that the old URL never accepted stay queued and go to the new one.
    await ctx.changeChat({ webhook: { host, sealed, failures: 0, isTold: false } });
    const now = clock.now();
    await retryPostsNow(store, chatId, now);
    await queuePost(
      store,
      { postId: randomUUID(), chatId, order: now },
      { type: 'test', timestamp: new Date(now).toISOString() },
    );
    return words.set(host);
  },
});
