/** Compares a reading's pictures with the one that the user last knew. */

import type { Hunk } from '../../../common/domain/diff.js';
import { sizeOf } from '../../../common/domain/pictures/image.js';
import type { Box } from '../../../common/domain/reading/reading.js';
import type { News } from '../../../common/models/alert.js';
import type { State } from '../../../common/models/state.js';
import { beforeAndAfter, changedAreas, grown, movingAreas } from './areas.js';

/** An area stays masked until it has held still at this many checks. What then differs there is told. */
const MASK_CHECKS = 6;
const MASK_MARGIN = 16;
const MAX_MASKS = 600;
/** If more than this moves, masking it would leave nothing to watch. */
const MAX_MASKED_SHARE = 0.8;

type Known = NonNullable<State['picture']>;

interface Options {
  /** An image file alerts by its hash, and the picture only shows the change. */
  isFile: boolean;
  /** The picture shows all that is watched. */
  isWhole: boolean;
  mustConfirm: boolean;
  /** The watch's rules let no change through that is only in the picture. */
  hasRules: boolean;
}

interface Visual {
  known: Known;
  news: News[];
  /** For the alert of the change. */
  picture?: string;
  /** Why a difference was not told. */
  held?: 'no-rule' | 'moving' | 'fleeting';
}

const isSame = (a: Box, b: Box): boolean =>
  a.x === b.x && a.y === b.y && a.width === b.width && a.height === b.height;

const COLOUR = /^(red|green|blue|yellow)?$/;
/** The text's reader takes the colour of an empty box for a state. */
const isOnlyColours = (news: News): boolean =>
  news.type === 'change' &&
  !news.fired?.length &&
  (news.diff ?? []).every(
    ({ detail }) =>
      detail?.type === 'state' &&
      [detail.before, detail.after].every((one) => COLOUR.test(one ?? '')),
  );

function masksAfter(known: Known | undefined, [first = '', ...others]: string[]): Known['masks'] {
  const old = known?.masks ?? [];
  const moving = others
    .flatMap((other) => movingAreas(first, other))
    .map((area) => grown(area, MASK_MARGIN));
  const { width, height } = sizeOf(first);
  const fresh = moving.filter(
    (box, at) =>
      box.width * box.height < MAX_MASKED_SHARE * width * height &&
      !moving.slice(0, at).some((one) => isSame(one, box)),
  );
  // A carousel does not show every slide at every check, so an area that overlaps a moving one is moving too.
  const overlaps = (a: Box, b: Box): boolean =>
    a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
  const aged = old
    .filter(({ box }) => !fresh.some((one) => isSame(one, box)))
    .map(({ box, checksLeft }) => ({
      box,
      checksLeft: fresh.some((one) => overlaps(one, box)) ? MASK_CHECKS : checksLeft - 1,
    }));
  // An area that moves for the first time may be a real change that came between two captures.
  const checksFor = (box: Box): number =>
    !known || old.some((one) => overlaps(one.box, box)) ? MASK_CHECKS : 1;
  return [...fresh.map((box) => ({ box, checksLeft: checksFor(box) })), ...aged]
    .filter(({ checksLeft }) => checksLeft > 0)
    .slice(0, MAX_MASKS);
}

/** `news` is what the text has given. The known picture is replaced only when the user is told, so small changes add up. */
export function compareVisually(
  known: Known | undefined,
  pictures: string[],
  news: News[],
  options: Options,
): Visual {
  const [jpeg = ''] = pictures;
  const masks = masksAfter(known, pictures);
  const replaced = { jpeg, masks, isPending: false };
  if (!known) return { known: replaced, news };

  const hasTextNews = news.some(({ type }) => type === 'change');
  if (options.isFile && !hasTextNews) return { known: replaced, news };
  const areas = changedAreas(
    known.jpeg,
    jpeg,
    masks.map(({ box }) => box),
  );
  if (areas.length === 0) {
    const held = known.isPending
      ? 'fleeting'
      : masks.length > 0 && known.jpeg !== jpeg
        ? 'moving'
        : undefined;
    // The picture shows all that is watched, so any change of colour is inside a masked area.
    const rest =
      masks.length > 0 && options.isWhole ? news.filter((one) => !isOnlyColours(one)) : news;
    return {
      known: { ...known, masks, isPending: false },
      news: rest,
      held: rest.some(({ type }) => type === 'change') ? undefined : held,
    };
  }
  if (!hasTextNews && options.hasRules) return { known: replaced, news, held: 'no-rule' };
  if (!hasTextNews && options.mustConfirm && !known.isPending)
    return { known: { ...known, masks, isPending: true }, news };

  const hunk: Hunk = {
    above: null,
    removed: [],
    added: [],
    detail: { type: 'visual', label: '', before: null, after: String(areas.length) },
  };
  const withHunk = (one: News): News =>
    one.type === 'change' && !options.isFile ? { ...one, diff: [...(one.diff ?? []), hunk] } : one;
  return {
    known: replaced,
    news: hasTextNews ? news.map(withHunk) : [{ type: 'change', diff: [hunk] }, ...news],
    picture: beforeAndAfter(known.jpeg, jpeg, areas),
  };
}
