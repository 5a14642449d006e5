import { newWatch } from '../../bot/watches/new-watch.js';
import type { Watch } from '../../common/models/watch.js';

export const aWatch = (fields: Partial<Watch> = {}): Watch =>
  newWatch(
    {
      id: 'w',
      chatId: 1,
      number: 1,
      request: { url: 'https://site.test/' },
      selection: { selector: null },
      intervalMs: 60_000,
      announceAt: null,
      ...fields,
    },
    0,
  );
