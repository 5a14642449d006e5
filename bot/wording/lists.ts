import { LIMITS } from '../../common/domain/limits.js';
import type { Hearable } from '../../common/models/noise.js';
import { code, italic, type Rich } from '../render/rich.js';
import type { Locale } from './locale.js';
import { typed } from './typed.js';

export function listWords({ t, s, counted }: Locale) {
  const KINDS: Record<Hearable, string> = {
    counter: s`Counters`,
    boilerplate: s`Menus and side boxes`,
    calendar: s`Today’s date`,
    stamp: s`Update times`,
    countdown: s`Countdowns`,
    presence: s`Who is online`,
    thumbnail: s`Thumbnails`,
    'relative-time': s`Relative times`,
    clock: s`Clocks`,
    passed: s`Past slots`,
    'same-target': s`Address changes`,
    corrected: s`Corrections`,
    'item-gone': s`Items rolling off`,
    'item-returned': s`Returning items`,
  };
  const lists = {
    size: (count: number): Rich =>
      italic(counted(count, 'A list of {0} item', 'A list of {0} items')),
    added: (count: number): string => counted(count, '{0} new', '{0} new'),
    more: (count: number): Rich =>
      italic(
        counted(
          count,
          '…and {0} more item in the file below.',
          '…and {0} more items in the file below.',
        ),
      ),
    back: (title: Rich): Rich => t`${title} is back`,
    gone: (titles: string, count: number): Rich =>
      count === 1 ? t`${titles} is gone.` : t`${titles} are gone.`,
    also: (rest: Rich): Rich => t`Also: ${rest}`,
    others: (count: number): string => s`${count} more`,
    allNew: t`Every item is new, so I may have missed some. A shorter interval (/every) helps.`,
    askWords: (name: Rich): Rich =>
      t`Which new items of ${name} do you want? Send words, such as ${code('rust, go without senior')} or ${code('balcony below 900')}. A comma means “or”.`,
    wouldPass: (passing: number, total: number): Rich =>
      t`Of the ${total} there now, ${passing} would have passed.`,
    withoutPrice: t`An item that shows no price passes too.`,
    noList: t`I see no list there now, so any new line counts as an item.`,
    askPages: (name: Rich): Rich => t`How many pages of ${name} should I read?`,
    badPages: (text: string): Rich =>
      t`${typed(text)} is not a number of pages from 1 to ${LIMITS.pages}. Try ${code('/pages 3')}.`,
    hearButton: (kind: Hearable): string => `🔔 ${KINDS[kind]}`,
    hears: (name: Rich, kind: Hearable): Rich =>
      t`🔔 In ${name} I will alert on these too: ${KINDS[kind]}.`,
    heardRow: (at: number, kind: Hearable): Rich => t`${at}. Alerting also on: ${KINDS[kind]}`,
    quietAgain: (name: Rich): Rich => t`🔕 Undone. That is noise again in ${name}.`,
  };
  return { lists };
}
