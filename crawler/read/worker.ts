import type { Result } from '../../common/check/reading.js';
import type { Task } from '../../common/check/request.js';
import type { Page } from './page.js';
import { read } from './read.js';

export interface ReadTask {
  page: Page;
  selections: Task[];
  /** Set to 1 when the reading begins. */
  begun: Int32Array;
}

export default function ({ page, selections, begun }: ReadTask): Promise<Result[]> {
  Atomics.store(begun, 0, 1);
  return read(page, selections);
}
