import type { Failed } from '../../common/domain/reading/failure.js';
import { transportFailure } from '../../common/infra/net/transport-failure.js';
import { lowerThreadPriority } from '../../common/infra/runtime/thread-priority.js';
import { unpack, type Redirect, type RawPage } from '../fetch/unpack.js';
import type { Outcome, Page, Part } from './page.js';
import { readChanged } from './read.js';

lowerThreadPriority();

export interface ReadTask {
  raw: RawPage;
  parts: Part[];
  /** Set to 1 when the reading begins. */
  begun: Int32Array;
}

function tryUnpack(raw: RawPage): Page | Redirect | Failed {
  try {
    return unpack(raw);
  } catch (error) {
    return transportFailure(error);
  }
}

export default async function ({ raw, parts, begun }: ReadTask): Promise<Outcome[] | Redirect> {
  Atomics.store(begun, 0, 1);
  const page = tryUnpack(raw);
  if ('failure' in page) return parts.map(() => ({ result: page }));
  return 'redirectTo' in page ? page : readChanged(page, parts);
}
