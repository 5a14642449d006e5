import { mkdir, writeFile } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import { styleText } from 'node:util';
import { load } from 'cheerio/slim';
import { isTag, isText, type ChildNode } from 'domhandler';
import { z } from 'zod';

const keySchema = z.object({
  text: z.string(),
  url: z.string().optional(),
  callback_data: z.string().optional(),
});

export const outgoingSchema = z.object({
  message_id: z.number().optional(),
  text: z.string(),
  parse_mode: z.string().optional(),
  reply_markup: z.object({ inline_keyboard: z.array(z.array(keySchema)).optional() }).optional(),
});
export type Outgoing = z.infer<typeof outgoingSchema>;

type Key = z.infer<typeof keySchema> & { messageId: number };

const STYLES: Record<string, Parameters<typeof styleText>[0]> = {
  b: 'bold',
  i: 'italic',
  s: 'strikethrough',
  code: 'cyan',
  a: 'underline',
};

const styled = (style: Parameters<typeof styleText>[0], text: string): string =>
  process.stdout.isTTY && !process.env.NO_COLOR ? styleText(style, text) : text;

/** Control characters from a page could otherwise drive the terminal. */
const printable = (text: string): string => text.replace(/[^\P{Cc}\n]/gu, ' ');

function toTerminal(node: ChildNode): string {
  if (isText(node)) return printable(node.data);
  if (!isTag(node)) return '';
  const [style, text] = [STYLES[node.name], node.children.map(toTerminal).join('')];
  return style ? styled(style, text) : text;
}

/** Shows the bot's messages in a terminal, with a number for each button. */
export class Screen {
  /** The buttons of the last message that had any. */
  keys: Key[] = [];

  constructor(
    private readonly print: (text: string) => void,
    private readonly folder: string,
  ) {}

  message(messageId: number, { text, parse_mode, reply_markup }: Outgoing): void {
    const nodes = load(text).root().contents().get();
    const body = parse_mode ? nodes.map(toTerminal).join('') : printable(text);
    const rows = reply_markup?.inline_keyboard ?? [];

    if (reply_markup) this.keys = rows.flat().map((key) => ({ ...key, messageId }));

    let number = 0;
    const label = (key: { text: string }): string => `[${++number}] ${printable(key.text)}`;
    const buttons = rows.map((row) => styled('dim', row.map(label).join('   ')));
    this.print([body, ...buttons, ''].join('\n'));
  }

  async file(name: string, content: ArrayBuffer): Promise<void> {
    const path = resolve(this.folder, `${Date.now()}-${basename(name)}`);
    await mkdir(this.folder, { recursive: true });
    await writeFile(path, Buffer.from(content));
    this.note(`📎 Saved as ${path}`);
  }

  toast(text: string | undefined): void {
    if (text) this.print(`💬 ${printable(text)}\n`);
  }

  note(text: string): void {
    this.print(`${styled('dim', text)}\n`);
  }
}
