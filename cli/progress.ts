import { SECOND } from '../common/domain/time/duration.js';

/** Returns a function that prints progress to standard error, at most once a second. */
export function progressLine(): (text: string) => void {
  let nextAt = Date.now() + SECOND;
  return (text) => {
    if (Date.now() < nextAt) return;
    nextAt = Date.now() + SECOND;
    console.error(text);
  };
}
