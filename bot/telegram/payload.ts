import type { InlineKeyboardButton, InlineKeyboardMarkup } from 'telegraf/types';
import { encodeAction, type Button, type Message } from '../render/message.js';
import { toHtml, toPlain } from '../render/telegram-html.js';

/** From the best form to the one that Telegram has the least reason to refuse. */
export type Form = 'full' | 'no-link-buttons' | 'plain';

interface Payload {
  text: string;
  parse_mode?: 'HTML';
  link_preview_options: { is_disabled: true };
  reply_markup?: InlineKeyboardMarkup;
}

const keyOf = (button: Button, isInMenu?: boolean): InlineKeyboardButton =>
  'url' in button
    ? { text: button.label, url: button.url }
    : { text: button.label, callback_data: encodeAction({ ...button.action, isInMenu }) };

export function payloadOf({ text, buttons = [], isMenu }: Message, form: Form): Payload {
  const rows = buttons
    .map((row) =>
      row
        .filter((button) => form === 'full' || !('url' in button))
        .map((button) => keyOf(button, isMenu)),
    )
    .filter((row) => row.length > 0);
  return {
    ...(form === 'plain' ? { text: toPlain(text) } : { text: toHtml(text), parse_mode: 'HTML' }),
    link_preview_options: { is_disabled: true },
    reply_markup: rows.length > 0 ? { inline_keyboard: rows } : undefined,
  };
}

/** The form to try after Telegram has refused this one, if there is any. */
export function simplerForm(form: Form, description: string): Form | undefined {
  if (form === 'plain') return undefined;
  return form === 'full' && /button/i.test(description) ? 'no-link-buttons' : 'plain';
}
