/** Compares a reading with a baseline that was read in another way, so that the switch raises no alert. */

import type { Hunk } from '../../common/domain/diff.js';
import type { Reading } from '../../common/domain/reading/reading.js';
import { noNoise } from '../../common/models/noise.js';
import { detect, type Detected, type DetectOptions, type WithBaseline } from './detect.js';
import { isFromOlderReader } from './upgrade.js';

const MAX_HUNKS = 200;

/** True if only one of them ran the page's scripts, or the older one could not see all of the page. */
export const showsOtherParts = (baseline: Reading, reading: Reading): boolean =>
  baseline.isEscalated !== reading.isEscalated ||
  (reading.showsMore === true && isFromOlderReader(baseline, reading));

/**
 * A difference may come from the page or from the way of reading it. So only a price, or a rule
 * about a text or a value, alerts, and the other differences are given apart, for the notice about the switch.
 */
export function detectAcrossViews(
  state: WithBaseline,
  reading: Reading,
  options: DetectOptions,
): Detected & { diff?: Hunk[] } {
  const { update, news } = detect(state, reading, { ...options, confirms: false, isUrgent: true });
  const change = news.find((one) => one.type === 'change');
  const isAlert =
    change?.move !== undefined ||
    change?.fired?.some(({ type }) => type !== 'added' && type !== 'new');
  return {
    update: { ...update, told: null, noise: { ...update.noise, isBaselineNew: options.confirms } },
    news: isAlert ? news : [],
    diff: isAlert ? undefined : change?.diff?.slice(0, MAX_HUNKS),
  };
}

/** Format 2 read this kind of file by its hash or its lines, and that form decides whether it has changed. */
export function detectByFormer(
  state: WithBaseline,
  reading: Reading,
  former: NonNullable<Reading['former']>,
  options: DetectOptions,
): Detected {
  const { news } = detect(state, { ...former, title: '' }, { ...options, confirms: false });
  return { update: { baseline: reading, told: null, memories: [], noise: noNoise() }, news };
}
