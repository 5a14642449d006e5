import { idOf } from '../../common/domain/noise/ignore-rule.js';
import type { Choice } from '../../common/domain/reading/element-signature.js';
import type { Failure } from '../../common/domain/reading/failure.js';
import type { Reading } from '../../common/domain/reading/reading.js';
import { WHOLE_PAGE } from '../../common/domain/reading/request.js';
import type { Watch } from '../../common/models/watch.js';
import type { Words } from '../wording/index.js';
import { button, type Button } from './message.js';
import { lines, type Rich } from './rich.js';

/** The follow-up buttons under previews, search results and failure messages. */

export function priceButtons(words: Words, { number }: Watch): Button[][] {
  const { buttons } = words;
  return [
    [
      button(buttons.anyChange, 'when', number, 'any'),
      button(buttons.priceDrops, 'when', number, 'drops'),
    ],
    [
      button(buttons.below, 'below', number),
      button(buttons.backInStock, 'when', number, 'in stock'),
    ],
    [button(buttons.asText, 'text', number)],
  ];
}

export function partButtons(
  words: Words,
  { number, selection: { selector, asText } }: Watch,
  kind: Reading['kind'] | undefined,
): Button[] {
  const { buttons } = words;
  const pick = button(buttons.pickPart, 'parts', number);
  if (kind !== 'html') return [];
  if (selector === null)
    return [
      button(buttons.wholePage, 'selector', number, WHOLE_PAGE),
      pick,
      ...(asText ? [button(buttons.asPrice, 'text', number, 'off')] : []),
    ];
  if (selector === WHOLE_PAGE)
    return [button(buttons.mainContent, 'selector', number, 'off'), pick];
  return [
    button(buttons.wider, 'wider', number),
    button(buttons.narrower, 'narrower', number),
    pick,
  ];
}

export const choiceList = (words: Words, choices: Choice[]): Rich =>
  lines(...choices.map(({ preview }, at) => words.picking.row(at + 1, preview)));

export const choiceButtons = (words: Words, { number }: Watch, choices: Choice[]): Button[][] =>
  choices.map(({ selector, preview }, at) => [
    button(words.picking.label(at + 1, preview), 'choose', number, idOf(selector)),
  ]);

export function failureButtons(
  words: Words,
  watch: Watch,
  { code, choices = [] }: Failure,
): Button[][] {
  const { buttons } = words;
  const { number, request } = watch;
  const mayHelp =
    !request.browser && ['needs-browser', 'placeholder', 'no-match', 'no-text'].includes(code);
  return [
    ...choiceButtons(words, watch, choices),
    [
      ...(code === 'no-match' ? [button(buttons.pickPart, 'parts', number)] : []),
      ...(code === 'no-price' ? [button(buttons.asText, 'text', number)] : []),
      ...(mayHelp ? [button(buttons.browserOn, 'browser', number, 'on')] : []),
      ...(request.browser && code === 'no-browser'
        ? [button(buttons.browserOff, 'browser', number, 'off')]
        : []),
    ],
  ];
}
