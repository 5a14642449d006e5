import { packDiff } from '../common/domain/large-diff.js';
import { lowerThreadPriority } from '../common/infra/runtime/thread-priority.js';
import type { Alert } from '../common/models/alert.js';
import type { State } from '../common/models/state.js';
import { decide } from './decide.js';

lowerThreadPriority();

const withPackedDiff = ({ news, ...alert }: Alert): Alert => ({
  ...alert,
  news: news.type === 'change' && news.diff ? { ...news, diff: packDiff(news.diff) } : news,
});

export default function (task: Parameters<typeof decide>): State | undefined {
  const state = decide(...task);
  return state && { ...state, outbox: state.outbox.map(withPackedDiff) };
}
