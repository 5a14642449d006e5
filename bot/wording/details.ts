import { bold, italic, own, rich, type Rich } from '../render/rich.js';
import type { Locale } from './locale.js';

/** Sentences for the changes that are not changes of text. */
export function detailWords({ t, s, counted, language }: Locale) {
  const STATES: Record<string, string> = {
    available: s`available`,
    unavailable: s`unavailable`,
    booked: s`booked`,
    'sold-out': s`sold out`,
    closed: s`closed`,
    disabled: s`disabled`,
    struck: s`crossed out`,
    past: s`over`,
    checked: s`ticked`,
    green: s`green`,
    yellow: s`yellow`,
    red: s`red`,
  };
  const named = (states: string | null): string =>
    states
      ?.split(', ')
      .map((one) => (Object.hasOwn(STATES, one) ? STATES[one] : one))
      .join(', ') ?? s`unmarked`;
  const list = new Intl.ListFormat(language);

  const details = {
    list: (labels: string[]): string => list.format(labels),
    unnamed: s`Something with no text`,
    canPress: (what: Rich): Rich => t`${what} can now be pressed`,
    cannotPress: (what: Rich): Rich => t`${what} can no longer be pressed`,
    canChoose: (what: Rich): Rich => t`${what} can now be chosen`,
    cannotChoose: (what: Rich): Rich => t`${what} can no longer be chosen`,
    state: (what: Rich, before: string | null, after: string | null): Rich =>
      rich`${what}: ${named(before)} → ${bold(named(after))}`,
    shown: (what: Rich): Rich => t`${what} is now shown`,
    hidden: (what: Rich): Rich => t`${what} is now hidden`,
    newFile: (what: Rich): Rich => t`${what} leads to a new file`,
    newAddress: (what: Rich): Rich => t`${what} leads to a new address`,
    becameLink: (what: Rich): Rich => t`${what} is now a link`,
    noLink: (what: Rich): Rich => t`${what} is no longer a link`,
    newPicture: (what: Rich): Rich => t`A new picture: ${what}`,
    noPicture: (what: Rich): Rich => t`A picture is gone: ${what}`,
    moved: (what: Rich, from: string, to: string): Rich =>
      t`${what} moved from ${italic(from)} to ${bold(to)}`,
    visual: (count: number): Rich =>
      own(counted(count, 'It looks different in {0} place.', 'It looks different in {0} places.')),
    beforeAndAfter: t`🖼 Before and after, with what changed in red boxes.`,
    noHeading: s`no heading`,
    updated: (what: Rich): Rich => t`Updated: ${what}`,
  };
  return { details };
}
