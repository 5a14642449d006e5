import { LIMITS } from '../../common/domain/limits.js';
import { stepSchema, type Step } from '../../common/domain/reading/steps.js';
import { parseDuration, SECOND } from '../../common/domain/time/duration.js';
import type { AllowedHost } from '../../common/infra/net/address-guard.js';
import { parseAddress } from './address.js';
import { requireGoodDates } from './dates.js';
import { undoSmartPunctuation } from './selector.js';
import { withPlainPunctuation } from './typed.js';
import { UserError } from './user-error.js';

const KEYWORDS: Record<Step['action'], string> = {
  click: 'click(?: on)?|tap|нажать|нажми|кликнуть|кликни|клик|(?:haz )?clic(?: en)?|pulsar|pulsa',
  fill: 'fill(?: in)?|type|ввести|введи|заполнить|заполни|rellenar|rellena|escribir|escribe',
  select: 'select|choose|выбрать|выбери|seleccionar|selecciona|elegir|elige',
  press: 'press|клавиша|tecla|presionar|presiona',
  wait: 'wait(?: for)?|ждать|жди|подождать|подожди|esperar|espera',
  scroll: 'scroll|прокрутить|прокрути|desplazar|desplaza',
  goto: 'go ?to|open|перейти(?: на)?|перейди(?: на)?|открыть|открой|ir a|abrir|abre',
};
/** People number their steps, or put a dash before each. */
const BULLET = '(?:\\d{1,2}[.)]|[-•*–—])?\\s*';
const lineOf = (keywords: string, rest: string, flags = 'iu'): RegExp =>
  new RegExp(`^\\s*${BULLET}(?:${keywords})${rest}`, flags);

const FILL_LINE = lineOf(KEYWORDS.fill, '\\s.*=', 'imu');
export const hasFillStep = (text: string): boolean => FILL_LINE.test(text);

const KEYS = [
  'Enter',
  'Tab',
  'Escape',
  'Space',
  'Backspace',
  'Delete',
  'Home',
  'End',
  'PageDown',
  'PageUp',
  'ArrowDown',
  'ArrowUp',
  'ArrowLeft',
  'ArrowRight',
];
const KEY_ALIASES = new Map(
  Object.entries({
    return: 'enter',
    ввод: 'enter',
    intro: 'enter',
    esc: 'escape',
    пробел: 'space',
    espacio: 'space',
  }),
);

function keyNamed(typed: string): string | undefined {
  const name = typed.toLowerCase().replace(/\s/g, '');
  const names = [KEY_ALIASES.get(name) ?? name, `arrow${name}`];
  return KEYS.find((key) => names.includes(key.toLowerCase()));
}

const withoutQuotes = (text: string): string => text.replace(/^["“„«]([^"“”»]+)["“”»]$/, '$1');

/** Only a selector has its punctuation restored, since a page's own text may have curly quotes. */
function targetOf(typed: string): string {
  const target = withoutQuotes(typed.trim());
  return /^[#.[/(]|\[/.test(target) ? undoSmartPunctuation(target) : target;
}

/** The "=" between a target and its value is the first one outside a selector's brackets. */
const ASSIGNMENT = /^((?:[^=[]|\[[^\]]*\])+)=(.*)$/s;

function parseStep(line: string, address: string, allowed: AllowedHost[]): Step | undefined {
  for (const action of stepSchema.shape.action.options) {
    const [matched, rest = ''] = lineOf(KEYWORDS[action], '(?::?\\s+(.*))?$').exec(line) ?? [];
    if (!matched) continue;
    if (action === 'scroll') return { action, target: '' };
    if (!rest || rest.length > 2 * LIMITS.selectorChars) return undefined;
    if (action === 'fill' || action === 'select') {
      const [, target, typed = ''] = ASSIGNMENT.exec(rest) ?? [];
      const plain = withPlainPunctuation(typed.trim());
      // A password is ASCII far more often than it has a real dash or curly quote.
      const value = withoutQuotes(
        action === 'fill' && /^[ -~]*$/.test(plain) && !plain.includes(' ') ? plain : typed.trim(),
      );
      return target?.trim() && (value || action === 'fill')
        ? { action, target: targetOf(target), value }
        : undefined;
    }
    if (action === 'goto') {
      const absolute = rest.startsWith('/') ? (URL.parse(rest, address)?.href ?? '') : rest;
      const { url, login } = parseAddress(absolute, allowed);
      return login ? undefined : { action, target: url };
    }
    // "Press Next" is how people say "click Next".
    if (action === 'press') {
      const key = keyNamed(rest);
      return key ? { action, target: key } : { action: 'click', target: targetOf(rest) };
    }
    const ms =
      action === 'wait' && /^\d/.test(rest)
        ? /^\d+$/.test(rest)
          ? Number(rest) * SECOND
          : parseDuration(rest)
        : undefined;
    return { action, target: targetOf(rest), ms };
  }
  return undefined;
}

/** One step a line. The errors never quote a line, because it may hold a password. */
export function parseSteps(typed: string, address: string, allowed: AllowedHost[]): Step[] {
  const lines = typed
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);
  if (lines.length > LIMITS.steps) throw new UserError((words) => words.steps.tooMany);
  requireGoodDates(typed);
  const steps = lines.map((line, at) => {
    const step = parseStep(line, address, allowed);
    if (!step) throw new UserError((words) => words.steps.badLine(at + 1));
    return step;
  });
  if (steps.reduce((sum, { ms = 0 }) => sum + ms, 0) > LIMITS.stepWaitMs)
    throw new UserError((words) => words.steps.waitsTooLong);
  return steps;
}
