import { idOf } from '../../common/domain/noise/ignore-rule.js';
import type { Choice } from '../../common/domain/reading/element-signature.js';
import type { Failure, FailureCode } from '../../common/domain/reading/failure.js';
import { isInBrowser } from '../../common/domain/reading/fetcher.js';
import type { Reading } from '../../common/domain/reading/reading.js';
import { usesBrowser, WHOLE_PAGE } from '../../common/domain/reading/request.js';
import type { Watch } from '../../common/models/watch.js';
import type { Words } from '../wording/index.js';
import { button, inRows, type Button } from './message.js';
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

/** What the user can still try, as buttons. */
export function failureButtons(words: Words, watch: Watch, failure: Failure): Button[][] {
  const { buttons } = words;
  const { number, request } = watch;
  const { code, status, certificate, choices = [], tried = [] } = failure;
  const is = (...codes: FailureCode[]): boolean => codes.includes(code);
  const isRefused = status === 403 && is('http-status');
  const needsLogin = is('login') || isRefused || (status === 401 && is('http-status'));
  const isMissing =
    is('name-not-found', 'too-many-redirects', 'bad-redirect') ||
    (is('http-status') && (status === 404 || status === 410));
  const mayNeedBrowser =
    is('needs-browser', 'placeholder', 'no-match', 'no-text', 'consent-wall') || isRefused;
  const remedies = [
    is('no-match') && button(buttons.pickPart, 'parts', number),
    is('no-price') && button(buttons.asText, 'text', number),
    mayNeedBrowser &&
      !usesBrowser(request) &&
      !tried.some(isInBrowser) &&
      button(buttons.browserOn, 'browser', number, 'on'),
    request.browser && is('no-browser') && button(buttons.browserOff, 'browser', number, 'off'),
    certificate && button(buttons.trust, 'trust', number, idOf(certificate.sha256)),
    isMissing && button(buttons.fixAddress, 'url', number),
    (needsLogin || is('consent-wall', 'secret-locked')) && button(buttons.header, 'header', number),
    (needsLogin || is('consent-wall', 'step-failed', 'login-refused')) &&
      button(buttons.steps, 'steps', number),
    is('step-failed', 'login-refused') && button(buttons.retry, 'steps', number, 'retry'),
    (isRefused || is('bot-check') || status === 429) && button(buttons.interval, 'every', number),
    is('bot-check') && button(buttons.address, 'url', number),
  ].flatMap((one) => (one ? [one] : []));
  return [...choiceButtons(words, watch, choices), ...inRows(remedies, 2)];
}
