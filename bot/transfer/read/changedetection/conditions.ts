import type { Condition } from '../../../../common/domain/conditions/condition.js';
import { isSet, keysSet } from '../fields.js';
import { isPortable, textOrPattern } from '../ignore-rules.js';
import type { Restock, Watch } from './schema.js';

interface Rules {
  when: Condition[];
  lost: string[];
}

/**
 * A changedetection.io setting that suppresses changes, with our equivalent rules (undefined if
 * there is none).
 */
interface Gate {
  keys: string[];
  when: (Condition | undefined)[];
}

const onText = (type: 'appears' | 'disappears', text: string): Condition | undefined =>
  isPortable(text) && textOrPattern(text).type === 'text' ? { type, text } : undefined;

function conditionGate(watch: Watch, hasSelector: boolean): Gate['when'] {
  const rows = (watch.conditions ?? []).filter(({ field, operator }) => isSet(field) && operator);
  if (rows.length > 1 && watch.conditions_match_logic !== 'ANY') return [undefined];
  return rows.map(({ field, operator, value }) => {
    if (field === 'page_filtered_text' && value && ['in', '!in'].includes(operator)) {
      return { type: operator === 'in' ? 'appears' : 'disappears', text: value };
    }
    // Pagebell reads a number only from a short text, so a limit needs a selector.
    const isLimit = field === 'extracted_number' && hasSelector && /^-?\d+(\.\d+)?$/.test(value);
    if (!isLimit || !['<', '>'].includes(operator)) return undefined;
    return { type: operator === '<' ? 'below' : 'above', value: Number(value) };
  });
}

function lineGate({ filter_text_added, filter_text_removed, filter_text_replaced }: Watch): Gate {
  const keys = keysSet({
    filter_text_added: !filter_text_added,
    filter_text_removed: !filter_text_removed,
    filter_text_replaced: !filter_text_replaced,
  });
  const isAddedOnly = filter_text_added && keys.length === 2;
  return { keys, when: keys.length > 0 ? [isAddedOnly ? { type: 'added' } : undefined] : [] };
}

/**
 * changedetection.io requires every gate to pass, while Pagebell alerts when any rule matches. The
 * rules are therefore imported only when there is a single gate.
 */
export function textRules(watch: Watch, hasSelector: boolean): Rules {
  const blockers = watch.text_should_not_be_present;
  const gates = [
    { keys: ['trigger_text'], when: watch.trigger_text.map((text) => onText('appears', text)) },
    {
      keys: ['text_should_not_be_present'],
      when: blockers.length > 1 ? [undefined] : blockers.map((text) => onText('disappears', text)),
    },
    { keys: ['conditions'], when: conditionGate(watch, hasSelector) },
    lineGate(watch),
  ].filter(({ when }) => when.length > 0);
  const when = gates.flatMap((gate) => gate.when);
  return gates.length === 1 && when.every((condition) => condition !== undefined)
    ? { when, lost: [] }
    : { when: [], lost: gates.flatMap(({ keys }) => keys) };
}

/** With no rule, every change of price or stock alerts. */
export function priceRules(restock: Restock): Rules {
  const { follow_price_changes: follows, price_change_min: min, price_change_max: max } = restock;
  const stock = restock.in_stock_processing || 'in_stock_only';
  const when: Condition[] = [];
  if (follows && min) when.push({ type: 'below', value: min });
  if (follows && max) when.push({ type: 'above', value: max });
  const wantsRestock = when.length > 0 ? stock !== 'off' : !follows && stock === 'in_stock_only';
  if (wantsRestock) when.push({ type: 'in-stock' });
  const lost = keysSet({
    follow_price_changes: !follows && when.length === 0,
    in_stock_processing: stock === (when.length > 0 ? 'all_changes' : 'off'),
    // This threshold also counts rises, and measures from the last check. Our `drops` rule does
    // neither.
    price_change_threshold_percent: follows && restock.price_change_threshold_percent,
  });
  return { when, lost };
}
