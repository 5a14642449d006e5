/** `/via`: fetches a watch through one of the operator's regions or proxies. */

import { routeNames } from '../../common/infra/settings/settings.js';
import type { Watch } from '../../common/models/watch.js';
import { isOff, unquoted } from '../input/typed.js';
import { UserError } from '../input/user-error.js';
import { inRows } from '../render/message.js';
import type { ChatContext } from '../updates/context.js';
import { watchCommand, type Choice } from './command.js';
import { changeAndCheck } from './manual-check.js';
import { changeMany, orMany } from './many.js';

const PER_ROW = 3;
/** Telegram takes 100 buttons. Any further names can be typed. */
const ROWS = 20;

/** Undefined for `off`. */
function parseRoute({ words, parts }: ChatContext, argument: string): string | undefined {
  const [typed, names] = [unquoted(argument), routeNames(parts.settings)];
  if (isOff(typed) || /^direct(ly)?$/i.test(typed)) return undefined;
  if (names.includes(typed.toLowerCase())) return typed.toLowerCase();
  throw new UserError(names.length > 0 ? words.via.unknown(typed, names) : words.via.none);
}

function choices({ words, parts }: ChatContext, watches: Watch[]): Choice[][] {
  const names = routeNames(parts.settings);
  const isSet = watches.some(({ request }) => request.via !== undefined);
  if (names.length === 0 && !isSet) throw new UserError(words.via.none);
  const all = names.map((name): Choice => [
    watches.every(({ request }) => request.via === name) ? `✓ ${name}` : name,
    name,
  ]);
  const rows = inRows(all, PER_ROW).slice(0, ROWS);
  return [...rows, isSet ? [[words.buttons.direct, 'off']] : []];
}

const viaOne = watchCommand({
  question: (words) => words.via.ask,
  choices: (ctx, watch) => choices(ctx, [watch]),
  run(ctx, watch, argument) {
    const via = parseRoute(ctx, argument);
    // A page may differ by country, so another route starts a new baseline.
    return via === watch.request.via
      ? changeAndCheck(ctx, watch, {}, 'asked')
      : changeAndCheck(ctx, watch, { request: { ...watch.request, via } });
  },
});

export const via = orMany(viaOne, {
  question: (words, name) => words.via.ask(name),
  choices,
  run(ctx, watches, argument) {
    const name = parseRoute(ctx, argument);
    const lead = ctx.words.via.changed(ctx.words.many.name(watches.length), name);
    return changeMany(ctx, watches, () => ({ via: name ?? null }), lead);
  },
});
