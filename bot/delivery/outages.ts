import type { Chat } from '../../common/models/chat.js';
import { MINUTE } from '../../common/time/duration.js';
import type { Item } from './owed.js';

type Outage = Chat['outage'];

function isKnown(known: Outage, news: NonNullable<Outage>): boolean {
  if (news.over) return known === null || known.over;
  // Answers that come in late can move the start of one outage a little.
  return known !== null && news.since <= known.since + (known.over ? 0 : MINUTE);
}

/** Every watch reports an outage of our own network, and a chat hears of it once. */
export function withoutKnownOutages(
  items: Item[],
  known: Outage,
): { fresh: Item[]; outage: Outage } {
  let outage = known;
  const fresh = items.filter(({ alert: { news } }) => {
    if (news.type !== 'outage') return true;
    if (isKnown(outage, news)) return false;
    outage = { since: news.since, over: news.over };
    return true;
  });
  return { fresh, outage };
}
