import { SECOND } from '../common/domain/time/duration.js';

/** Gives a function that says how far a long job has come, on standard error, once a second at most. */
export function progressLine(): (text: string) => void {
  let nextAt = Date.now() + SECOND;
  return (text) => {
    if (Date.now() < nextAt) return;
    nextAt = Date.now() + SECOND;
    console.error(text);
  };
}
