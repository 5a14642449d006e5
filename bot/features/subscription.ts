import { button, inRows } from '../render/message.js';
import { paragraphs } from '../render/rich.js';
import type { Command } from './command.js';
import { deleteProgressMessages } from './manual-check.js';

export const start: Command = async (ctx) => {
  const { registry } = ctx.parts;
  await registry.setStatus(ctx.chatId, 'active');
  const { length } = await registry.watchesOf(ctx.chatId);
  const words = ctx.words.subscription;
  const welcome = ctx.isPrivate ? words.welcome : words.welcomeGroup(ctx.me);
  await ctx.say(
    paragraphs(
      length > 0 ? words.welcomeBack(length) : welcome,
      ctx.parts.settings.LLM_URL && ctx.words.model.disclosure,
    ),
  );
};

export const stop: Command = async (ctx) => {
  await ctx.parts.registry.setStatus(ctx.chatId, 'stopped');
  await ctx.say(ctx.words.subscription.stopped);
  for (const watch of await ctx.parts.registry.watchesOf(ctx.chatId))
    await deleteProgressMessages(ctx, watch);
};

/** One screen, with a button for each topic. The argument is a topic's name. */
export const help: Command = (ctx, { argument }) => {
  const { help: overview, topics, buttons } = ctx.words;
  const topic = topics.find(({ name }) => name === argument.toLowerCase());
  const others = topics
    .filter((one) => one !== topic)
    .map(({ name, title }) => button(title, 'help', undefined, name));
  return ctx.show({
    text: topic?.text ?? overview,
    buttons: inRows(topic ? [...others, button(buttons.back, 'help')] : others, 2),
    isMenu: true,
  });
};
