import { failed } from '../../common/domain/reading/failure.js';
import { succeeded, type Reading } from '../../common/domain/reading/reading.js';
import type { Select } from './source.js';

/** For a kind of file that has no parts to select. */
export function wholeOnly(reading: Reading): Select {
  return ({ selector }) =>
    selector === null
      ? succeeded(reading)
      : failed('wrong-selector-kind', { detail: reading.kind });
}
