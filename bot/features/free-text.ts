import { addressIn } from '../input/address.js';
import { Refused, type ChatContext } from '../updates/context.js';
import { words } from '../wording/index.js';
import { addWatch } from './add.js';
import { runCommand } from './commands.js';

/** A message that is not a command: the answer to a question, or a link to watch. */
export async function onText(ctx: ChatContext): Promise<void> {
  const text = ctx.text?.trim() ?? '';
  const { question } = await ctx.loadChat();
  // A whole link is no interval, name or selector: the user has moved on.
  const hasMovedOn = /^https?:\/\/\S+$/i.test(text) && question?.command !== 'url';

  if (question && text && !hasMovedOn) {
    const { command, number } = question;
    try {
      return await runCommand(ctx, { command, number: number ?? undefined, argument: text });
    } catch (error) {
      // The question stays open for another try.
      if (error instanceof Refused) await ctx.changeChat({ question });
      throw error;
    }
  }

  const address = addressIn(ctx.text ?? '', ctx.entities());
  if (!address) throw new Refused(words.refusals.notUnderstood);
  if (question) await ctx.changeChat({ question: null });
  await addWatch(ctx, address);
}
