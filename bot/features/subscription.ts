import type { Command } from './command.js';
import { deleteProgressMessages } from './manual-check.js';

export const start: Command = async (ctx) => {
  const { registry } = ctx.parts;
  await registry.setStatus(ctx.chatId, 'active');
  const { length } = await registry.watchesOf(ctx.chatId);
  const words = ctx.words.subscription;
  await ctx.say(
    length > 0
      ? words.welcomeBack(length)
      : ctx.isPrivate
        ? words.welcome
        : words.welcomeGroup(ctx.me),
  );
};

export const stop: Command = async (ctx) => {
  await ctx.parts.registry.setStatus(ctx.chatId, 'stopped');
  await ctx.say(ctx.words.subscription.stopped);
  for (const watch of await ctx.parts.registry.watchesOf(ctx.chatId))
    await deleteProgressMessages(ctx, watch);
};

export const help: Command = (ctx) => ctx.say(ctx.words.help);
