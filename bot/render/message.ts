import type { Rich } from './rich.js';

/** A button runs a command, just as if it had been typed. */
export interface Action {
  command: string;
  /** The watch that it acts on. */
  number?: number;
  argument?: string;
  /** The button belongs to a menu, so its result replaces the menu's message. */
  isInMenu?: boolean;
}

export type Button =
  { label: string; action: Action } | { label: string; url: string; isMiniApp?: boolean };

export interface Message {
  text: Rich;
  buttons?: Button[][];
  /** A menu may be edited in place by its buttons. An alert never is. */
  isMenu?: boolean;
}

export interface Attachment {
  /** A name that ends in `.png` or `.jpg` is sent as a photo, and any other as a document. */
  name: string;
  content: Buffer;
}

/** The byte-order mark tells viewers that it is UTF-8. */
export const textFile = (name: string, text: string): Attachment => ({
  name,
  content: Buffer.from(`\uFEFF${text}\n`),
});

export const encodeAction = ({ command, number, argument, isInMenu }: Action): string =>
  `${isInMenu ? '>' : ''}${command}:${number ?? ''}:${argument ?? ''}`;

export function decodeAction(data: string): Action | undefined {
  const [, menu, command, digits, argument] = /^(>?)([a-z]+):(\d{0,9}):(.*)$/.exec(data) ?? [];
  const number = digits ? Number(digits) : undefined;
  return command ? { command, number, argument, isInMenu: menu === '>' } : undefined;
}

export const button = (
  label: string,
  command: string,
  number?: number,
  argument?: string,
): Button => ({ label, action: { command, number, argument } });

export function inRows<T>(buttons: T[], perRow: number): T[][] {
  const rows = Math.ceil(buttons.length / perRow);
  return Array.from({ length: rows }, (_, row) => buttons.slice(row * perRow, (row + 1) * perRow));
}
