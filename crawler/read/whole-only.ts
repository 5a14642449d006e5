import { failed } from '../../common/check/failure.js';
import { seen, type Reading } from '../../common/check/reading.js';
import type { Select } from './source.js';

/** For a kind of file that has no parts to select. */
export function wholeOnly(reading: Reading): Select {
  return ({ selector }) =>
    selector === null ? seen(reading) : failed('wrong-selector-kind', { detail: reading.kind });
}
