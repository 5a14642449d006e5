import type { Result } from '../../common/check/reading.js';
import type { Selection } from '../../common/check/request.js';
import type { Page } from './page.js';
import { read } from './read.js';

export interface ReadTask {
  page: Page;
  selections: Selection[];
}

export default ({ page, selections }: ReadTask): Promise<Result[]> => read(page, selections);
