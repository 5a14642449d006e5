import type { Alert } from '../../common/models/alert.js';
import type { Chat } from '../../common/models/chat.js';
import type { Store } from '../../common/store/store.js';
import { MINUTE } from '../../common/time/duration.js';
import { openAndSettings } from '../render/heading.js';
import { render, type Rendered } from '../render/alert.js';
import { button, inRows } from '../render/message.js';
import { paragraphs } from '../render/rich.js';
import { fitsOneMessage } from '../render/telegram-html.js';
import { words } from '../wording/index.js';
import { withDiff, type Owed } from './owed.js';

/** One message, and the alerts that it settles. */
export interface Parcel {
  items: Owed[];
  /** Missing when none of the items needs saying. */
  message?: Rendered;
  /** What the chat knows of our own outages once it is sent. */
  outage: Chat['outage'];
}

const MAX_BUTTONS = 8;

function merge(parts: { item: Owed; rendered: Rendered }[]): Rendered | undefined {
  const [first] = parts;
  if (parts.length <= 1) return first?.rendered;
  const numbers = [...new Set(parts.map(({ item }) => item.watch.number))];
  const each = numbers.map((number) => button(words.buttons.settingsOf(number), 'card', number));
  return {
    text: paragraphs(...parts.map(({ rendered }) => rendered.text)),
    buttons:
      first && numbers.length === 1
        ? [openAndSettings(first.item.watch, first.item.alert.url)]
        : inRows(each.slice(0, MAX_BUTTONS), 2),
  };
}

function isKnown(known: Chat['outage'], news: NonNullable<Chat['outage']>): boolean {
  if (news.over) return known === null || known.over;
  // Answers that come in late can move the start of one outage a little.
  return known !== null && news.since <= known.since + (known.over ? 0 : MINUTE);
}

const isAnswer = ({ news }: Alert): boolean => ['answer', 'picture', 'found'].includes(news.type);

/** An answer that a person is waiting for, unless an alert of the same watch must come first. */
export function firstAnswer(owed: Owed[]): Owed | undefined {
  const seen = new Set<string>();
  return owed.find(({ watch, alert }) => {
    const isFirst = !seen.has(watch.id);
    seen.add(watch.id);
    return isFirst && isAnswer(alert);
  });
}

/** Merges as many of the oldest alerts as fit into one message. */
export async function pack(store: Store, owed: Owed[], known: Chat['outage']): Promise<Parcel> {
  const items: Owed[] = [];
  const parts: Parameters<typeof merge>[0] = [];
  let outage = known;

  for (const item of owed) {
    const { news } = item.alert;
    if (news.type === 'outage' && isKnown(outage, news)) {
      items.push(item);
      continue;
    }
    if (isAnswer(item.alert)) break;
    const part = { item, rendered: render(item.watch, await withDiff(store, item)) };
    if (part.rendered.attachment ?? part.rendered.isAlone) {
      return items.length > 0
        ? { items, message: merge(parts), outage }
        : { items: [item], message: part.rendered, outage };
    }
    if (parts.length > 0 && !fitsOneMessage(merge([...parts, part])?.text ?? [])) break;

    if (news.type === 'outage') outage = { since: news.since, over: news.over };
    items.push(item);
    parts.push(part);
  }
  return { items, message: merge(parts), outage };
}
