import type { Alert } from '../../common/models/alert.js';
import type { Watch } from '../../common/models/watch.js';
import type { Words } from '../wording/index.js';
import type { Rendered } from './alert.js';
import { openAndSettings } from './heading.js';
import { button, inRows, type Button } from './message.js';
import { paragraphs } from './rich.js';

export interface RenderedAlert {
  watch: Watch;
  alert: Alert;
  rendered: Rendered;
}

const MAX_BUTTONS = 8;

/** The buttons under a message that combines several alerts. */
export function buttonsForAll(words: Words, parts: Omit<RenderedAlert, 'rendered'>[]): Button[][] {
  const [first] = parts;
  const numbers = [...new Set(parts.map(({ watch }) => watch.number))];
  if (first && numbers.length === 1) return [openAndSettings(words, first.watch, first.alert.url)];
  const each = numbers.map((number) => button(words.buttons.settingsOf(number), 'card', number));
  return inRows(each.slice(0, MAX_BUTTONS), 2);
}

export function mergeAlerts(words: Words, parts: RenderedAlert[]): Rendered | undefined {
  if (parts.length <= 1) return parts[0]?.rendered;
  return {
    text: paragraphs(...parts.map(({ rendered }) => rendered.text)),
    buttons: buttonsForAll(words, parts),
  };
}
