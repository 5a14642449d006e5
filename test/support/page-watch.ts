import { wordsIn } from '../../bot/wording/index.js';
import { render } from '../../bot/render/alert.js';
import { plainText } from '../../bot/render/rich.js';
import { newState } from '../../common/models/state.js';
import { step } from './checks.js';
import { resultOf } from './pages.js';
import { aWatch } from './watches.js';

/** A watch that is given HTML, and answers with the texts of its alerts, as the chat shows them. */
export class PageWatch {
  state = newState('w');

  constructor(
    private readonly selector: string | null = null,
    private readonly context: object = {},
  ) {}

  /** One fetch. A number stands for a failure with that status. */
  async fetch(html: string | number, check: object = {}) {
    const seen = typeof html === 'number' ? html : await resultOf(html, this.selector);
    this.state = step({ ...this.state, outbox: [] }, seen, check, {
      confirms: true,
      ...this.context,
    })!;
    return this.state.outbox.map((alert) => render(wordsIn('en'), aWatch(), alert).text);
  }

  /** One check, with the further fetches that it asks for. */
  async check(html: string) {
    const messages = await this.fetch(html);
    while (this.state.wantsSecondLook) messages.push(...(await this.fetch(html)));
    return messages;
  }
}

/** The alert for a change between two pages, without its first line, or why it was held back. */
export async function alertFor(
  before: string,
  now: string,
  selector: string | null = null,
  context = {},
) {
  const watch = new PageWatch(selector, context);
  await watch.check(before);
  const [message = []] = await watch.check(now);
  return {
    text: plainText(message).split('\n').slice(1).join('\n'),
    links: message.flatMap(({ href }) => href ?? []).slice(1),
    held: watch.state.noise.held.map(({ why }) => why),
  };
}
