import type { Failed } from '../../common/domain/reading/failure.js';
import { transportFailure } from '../../common/infra/net/transport-failure.js';
import { unpack, type Onward, type Packed } from '../fetch/unpack.js';
import type { Outcome, Page, Part } from './page.js';
import { readChanged } from './read.js';

export interface ReadTask {
  packed: Packed;
  parts: Part[];
  /** Set to 1 when the reading begins. */
  begun: Int32Array;
}

function tryUnpack(packed: Packed): Page | Onward | Failed {
  try {
    return unpack(packed);
  } catch (error) {
    return transportFailure(error);
  }
}

export default async function ({ packed, parts, begun }: ReadTask): Promise<Outcome[] | Onward> {
  Atomics.store(begun, 0, 1);
  const page = tryUnpack(packed);
  if ('failure' in page) return parts.map(() => ({ result: page }));
  return 'onward' in page ? page : readChanged(page, parts);
}
