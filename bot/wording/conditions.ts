import type { Condition } from '../../common/domain/conditions/condition.js';
import { joined, type Rich } from '../render/rich.js';
import type { Locale } from './locale.js';
import { typed } from './typed.js';

/** A watch's /when rules, as the end of a sentence: "…when it is below €300, or it is in stock". */
export function conditionWords({ t, money }: Locale) {
  function condition(one: Condition, currency: string | null): Rich {
    switch (one.type) {
      case 'below':
        return t`it is below ${money(one.value, currency)}`;
      case 'above':
        return t`it is above ${money(one.value, currency)}`;
      case 'drops':
        return one.value === 0 ? t`it drops` : t`it drops ${money(one.value)}%`;
      case 'appears':
        return t`${typed(one.text)} appears`;
      case 'disappears':
        return t`${typed(one.text)} disappears`;
      case 'in-stock':
        if (one.about === undefined) return t`it is in stock`;
        return one.about
          ? t`there is news about the availability of ${typed(one.about)}`
          : t`there is news about availability`;
      case 'sentence':
        return t`a change fits ${typed(one.sentence)}`;
      case 'new': {
        const named = (groups: string[][]): Rich =>
          joined(
            groups.map((group) => joined(group.map(typed), ' + ')),
            ', ',
          );
        const parts = [
          one.with.length > 0 && t`with ${named(one.with)}`,
          one.without.length > 0 && t`without ${named(one.without)}`,
          one.below !== undefined && t`below ${money(one.below, currency)}`,
        ];
        return joined([t`a new item comes`, ...parts], ' ');
      }
      case 'added':
        return t`a line is added`;
      case 'any':
        return t`it changes`;
    }
  }

  return (all: Condition[], currency: string | null = null): Rich =>
    (all.length === 0 ? [{ type: 'any' } as const] : all)
      .map((one) => condition(one, currency))
      .reduce((before, next) => t`${before}, or ${next}`);
}
