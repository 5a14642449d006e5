import type { Watch } from '../../common/models/watch.js';

export const aWatch = (fields: Partial<Watch> = {}): Watch => ({
  id: 'w',
  chatId: 1,
  number: 1,
  name: null,
  request: { url: 'https://site.test/' },
  selection: { selector: null },
  intervalMs: 60_000,
  status: 'active',
  suspended: false,
  revision: 1,
  edit: 1,
  looks: [],
  pictures: 0,
  withPictures: false,
  announceAt: null,
  createdAt: 0,
  ...fields,
});
