import { randomUUID } from 'node:crypto';
import { watches, type Watch } from '../../common/models/watch.js';

export type NewWatch = Pick<Watch, 'request' | 'selection'> & Partial<Watch>;

export const newWatch = (
  fields: NewWatch & Pick<Watch, 'chatId' | 'number' | 'intervalMs'>,
  now: number,
): Watch =>
  watches.schema.parse({
    id: randomUUID(),
    name: null,
    status: 'active',
    suspended: false,
    revision: 1,
    edit: 1,
    looks: [],
    announceAt: now,
    createdAt: now,
    ...fields,
  });

const TRACKING = /^(utm_\w+|fbclid|gclid|yclid|msclkid|mc_[ce]id|igshid)$/i;

/** The URL without tracking parameters and with its query sorted, for detecting duplicates. */
export function canonicalUrl(address: string): string {
  const url = new URL(address);
  for (const name of [...url.searchParams.keys()])
    if (TRACKING.test(name)) url.searchParams.delete(name);
  url.searchParams.sort();
  return url.href;
}
