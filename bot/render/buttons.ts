import { idOf } from '../../common/domain/noise/ignore-rule.js';
import type { Choice } from '../../common/domain/reading/element-signature.js';
import {
  isDeniedBySite,
  isRouteDown,
  type Failure,
  type FailureCode,
} from '../../common/domain/reading/failure.js';
import { isInBrowser } from '../../common/domain/reading/fetcher.js';
import type { Offer } from '../../common/domain/reading/product.js';
import type { Reading } from '../../common/domain/reading/reading.js';
import { usesBrowser, WHOLE_PAGE } from '../../common/domain/reading/request.js';
import type { Watch } from '../../common/models/watch.js';
import type { Words } from '../wording/index.js';
import { button, inRows, type Button } from './message.js';
import { lines, type Rich } from './rich.js';

/** The follow-up buttons under previews, search results and failure messages. */

/** The two rules that suit the product as it is now. */
export function priceButtons(
  { buttons }: Words,
  { number }: Watch,
  { inStock }: Offer,
): Button[][] {
  return [
    [
      inStock === false
        ? button(buttons.backInStock, 'when', number, 'in stock')
        : button(buttons.priceDrops, 'when', number, 'drops'),
      button(buttons.below, 'below', number),
    ],
    [button(buttons.when, 'when', number), button(buttons.asText, 'text', number)],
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

export const CHOICES_PER_PAGE = 8;

const pageOf = (choices: Choice[], from: number): [number, Choice][] =>
  choices.slice(from, from + CHOICES_PER_PAGE).map((one, at) => [from + at + 1, one]);

export const choiceList = (words: Words, choices: Choice[], from = 0): Rich =>
  lines(...pageOf(choices, from).map(([at, one]) => words.picking.row(at, one)));

export function choiceButtons(
  { picking, buttons }: Words,
  { number }: Watch,
  choices: Choice[],
  from = 0,
): Button[][] {
  const turn = (label: string, to: number): Button[] =>
    to >= 0 && to < choices.length ? [button(label, 'choices', number, String(to))] : [];
  return [
    ...pageOf(choices, from).map(([at, one]) => [
      button(picking.label(at, one), 'choose', number, idOf(one.selector)),
    ]),
    [
      ...turn(buttons.previous, from - CHOICES_PER_PAGE),
      ...turn(buttons.next, from + CHOICES_PER_PAGE),
    ],
  ];
}

/** For a picture on which the choices are numbered. */
export const numberButtons = ({ number }: Watch, choices: Choice[], from: number): Button[][] =>
  inRows(
    pageOf(choices, from).map(([at, one]) =>
      button(String(at), 'choose', number, idOf(one.selector)),
    ),
    4,
  );

/** What the user can still try, as buttons. */
export function failureButtons(words: Words, watch: Watch, failure: Failure): Button[][] {
  const { buttons } = words;
  const { number, request } = watch;
  const { code, status = 0, certificate, choices = [], tried = [] } = failure;
  const is = (...codes: FailureCode[]): boolean => codes.includes(code);
  const isRefused = status === 403 && is('http-status');
  const needsLogin = is('login') || isRefused || (status === 401 && is('http-status'));
  const isMissing =
    is(
      'name-not-found',
      'too-many-redirects',
      'bad-redirect',
      'refused',
      'tls',
      'private-address',
      'bad-response',
      'unreadable',
      'no-text',
    ) ||
    (is('http-status') && status < 500 && ![401, 403, 429, 451].includes(status));
  const mayNeedBrowser =
    is('needs-browser', 'placeholder', 'no-match', 'no-text', 'consent-wall') || isRefused;
  const remedies = [
    is('no-match', 'text-too-long', 'too-slow-to-compare') &&
      button(buttons.pickPart, 'parts', number),
    is('no-match', 'bad-selector', 'wrong-selector-kind') &&
      button(buttons.mainContent, 'selector', number, 'off'),
    is('bad-selector', 'wrong-selector-kind', 'too-slow-to-read') &&
      button(buttons.selector, 'selector', number),
    is('page-missing') && button(buttons.fewerPages, 'pages', number),
    is('frame-failed') && button(buttons.noFrames, 'exclude', number, 'iframe'),
    is('no-parts') && button(buttons.ignore, 'ignore', number),
    is('no-price') && button(buttons.asText, 'text', number),
    mayNeedBrowser &&
      !usesBrowser(request) &&
      !tried.some(isInBrowser) &&
      button(buttons.browserOn, 'browser', number, 'on'),
    request.browser && is('no-browser') && button(buttons.browserOff, 'browser', number, 'off'),
    request.visual && is('no-browser') && button(buttons.visual(true), 'visual', number, 'off'),
    certificate && button(buttons.trust, 'trust', number, idOf(certificate.sha256)),
    (isRouteDown(failure) ||
      (is('proxy') && request.via) ||
      (words.hasRoutes && isDeniedBySite(failure))) &&
      button(buttons.via, 'via', number),
    isMissing && button(buttons.fixAddress, 'url', number),
    (needsLogin || is('consent-wall', 'secret-locked')) && button(buttons.header, 'header', number),
    (needsLogin || is('consent-wall', 'step-failed', 'login-refused')) &&
      button(buttons.steps, 'steps', number),
    is('step-failed', 'login-refused') && button(buttons.retry, 'steps', number, 'retry'),
    (isRefused || is('bot-check') || status === 429) && button(buttons.interval, 'every', number),
    is(
      'bot-check',
      'other-kind',
      'too-large',
      'too-deep',
      'too-heavy-to-read',
      'too-heavy-to-render',
      'unpacks-too-large',
    ) && button(buttons.address, 'url', number),
  ].flatMap((one) => (one ? [one] : []));
  return [...choiceButtons(words, watch, choices), ...inRows(remedies, 2)];
}
