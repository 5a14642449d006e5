import type { Rich } from './rich.js';

/** A button runs a command, just as if it had been typed. */
export interface Action {
  command: string;
  /** The watch that it acts on. */
  number?: number;
  argument?: string;
}

export type Button = { label: string; action: Action } | { label: string; url: string };

export interface Message {
  text: Rich;
  buttons?: Button[][];
  /** Opens the reply field, with this hint in it. */
  asks?: string;
}

export const encodeAction = ({ command, number, argument }: Action): string =>
  [command, number ?? '', argument ?? ''].join(':');

export function decodeAction(data: string): Action | undefined {
  const [, command, number, argument] = /^([a-z]+):(\d{0,9}):(.*)$/.exec(data) ?? [];
  return command ? { command, number: number ? Number(number) : undefined, argument } : undefined;
}

export const button = (
  label: string,
  command: string,
  number?: number,
  argument?: string,
): Button => ({ label, action: { command, number, argument } });

export function inRows(buttons: Button[], perRow: number): Button[][] {
  const rows = Math.ceil(buttons.length / perRow);
  return Array.from({ length: rows }, (_, row) => buttons.slice(row * perRow, (row + 1) * perRow));
}
