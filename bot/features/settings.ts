import { unquoted } from '../input/typed.js';
import { button } from '../render/message.js';
import { paragraphs, type Rich } from '../render/rich.js';
import type { ChatContext } from '../updates/context.js';
import type { Words } from '../wording/index.js';
import { ask, type Choice, type Command } from './command.js';

/** Shows the settings that apply to the whole chat. */

export async function showSettings(ctx: ChatContext, lead?: Rich): Promise<void> {
  const [chat, now] = [await ctx.loadChat(), ctx.parts.clock.now()];
  const { buttons, chatSettings } = ctx.words;
  await ctx.show({
    text: paragraphs(lead, chatSettings.overview(chat, now)),
    buttons: [
      [button(buttons.timezone, 'timezone'), button(`🌐 ${buttons.language}`, 'language')],
      [button(buttons.quiet, 'quiet'), button(buttons.digest, 'digest')],
      [
        chat.snoozedUntil > now
          ? button(buttons.wake, 'snooze', undefined, 'off')
          : button(buttons.snooze, 'snooze'),
        button(buttons.webhook, 'webhook'),
      ],
      [button(buttons.import, 'import'), button(buttons.export, 'export')],
      [button(buttons.forget, 'forget'), button(buttons.list, 'list')],
    ],
    isMenu: true,
  });
}

export const settings: Command = (ctx) => showSettings(ctx);

interface ChatCommand {
  question: (words: Words) => Rich;
  choices: (words: Words) => Choice[][];
  /** Resolves to the text that reports the change. */
  run: (ctx: ChatContext, argument: string) => Promise<Rich>;
}

export const chatCommand =
  ({ question, choices, run }: ChatCommand): Command =>
  async (ctx, call) => {
    if (!call.argument) return ask(ctx, call, question(ctx.words), choices(ctx.words));
    const text = await run(ctx, unquoted(call.argument));
    if (ctx.action?.isInMenu) return showSettings(ctx, text);
    return ctx.say({ text, buttons: [[button(ctx.words.buttons.chatSettings, 'settings')]] });
  };
