/** Finds where two pictures differ, and draws them side by side with those areas boxed. */

import pixelmatch from 'pixelmatch';
import {
  draw,
  drawJpeg,
  imageTag,
  sizeOf,
  type Size,
} from '../../../common/domain/pictures/image.js';
import type { Box } from '../../../common/domain/reading/reading.js';

/** JPEG works in squares of this size, so a change leaves all other squares exactly as they were. */
const CELL = 16;
/** Low enough for a pale grey seat that turns pale green. */
const THRESHOLD = 0.04;
const MIN_PIXELS = 3;
const MAX_AREAS = 200;
const MIN_FILL = 0.45;

const contains = ({ x, y, width, height }: Box, left: number, top: number): boolean =>
  left >= x && left < x + width && top >= y && top < y + height;

export const grown = ({ x, y, width, height }: Box, by: number): Box => ({
  x: x - by,
  y: y - by,
  width: width + 2 * by,
  height: height + 2 * by,
});

function boxAround(boxes: Box[]): Box {
  const [x, y] = [Math.min(...boxes.map((one) => one.x)), Math.min(...boxes.map((one) => one.y))];
  const [right, bottom] = [
    Math.max(...boxes.map((one) => one.x + one.width)),
    Math.max(...boxes.map((one) => one.y + one.height)),
  ];
  return { x, y, width: right - x, height: bottom - y };
}

function canvasFor(before: string, after: string): Size {
  const [old, now] = [sizeOf(before), sizeOf(after)];
  return { width: Math.max(old.width, now.width), height: Math.max(old.height, now.height) };
}

/** Each group of neighbouring cells that differ outside the masks. */
function changedCells(before: string, after: string, masks: Box[] = []): Box[][] {
  if (before === after) return [];
  const { width, height } = canvasFor(before, after);
  const pixelsOf = (jpeg: string): Buffer => draw(imageTag(jpeg, sizeOf(jpeg)), { width, height });
  const marked = new Uint8Array(4 * width * height);
  pixelmatch(pixelsOf(before), pixelsOf(after), marked, width, height, {
    threshold: THRESHOLD,
    includeAA: true,
    diffMask: true,
  });

  // A spare column keeps the end of one row from touching the start of the next.
  const columns = Math.ceil(width / CELL) + 1;
  const counts = new Map<number, number>();
  for (let at = 0; at < width * height; at++) {
    if (!marked[4 * at + 3]) continue;
    const cell = Math.floor(at / width / CELL) * columns + Math.floor((at % width) / CELL);
    counts.set(cell, (counts.get(cell) ?? 0) + 1);
  }
  const boxOf = (cell: number): Box => ({
    x: (cell % columns) * CELL,
    y: Math.floor(cell / columns) * CELL,
    width: CELL,
    height: CELL,
  });
  const isMasked = ({ x, y }: Box): boolean => masks.some((mask) => contains(mask, x, y));
  const left = new Set(
    [...counts].flatMap(([cell, count]) =>
      count >= MIN_PIXELS && !isMasked(boxOf(cell)) ? cell : [],
    ),
  );

  const groups: Box[][] = [];
  for (const first of left) {
    const group = [first];
    left.delete(first);
    for (const cell of group)
      for (const row of [cell - columns, cell, cell + columns])
        group.push(...[row - 1, row, row + 1].filter((next) => left.delete(next)));
    groups.push(group.map(boxOf));
  }
  return groups;
}

export function changedAreas(before: string, after: string, masks: Box[]): Box[] {
  const areas = changedCells(before, after, masks).map(boxAround);
  return areas.length > MAX_AREAS ? [boxAround(areas)] : areas;
}

/** A group that fills little of its box, as a blinking border does, is given cell by cell, so that what it encloses is still compared. */
export const movingAreas = (before: string, after: string): Box[] =>
  changedCells(before, after).flatMap((cells) => {
    const box = boxAround(cells);
    return cells.length * CELL * CELL >= MIN_FILL * box.width * box.height ? box : cells;
  });

const [CONTEXT, GAP] = [160, 16];

/** Shows the areas and what is around them. The earlier picture is above, or on the left if they are tall. */
export function beforeAndAfter(before: string, after: string, areas: Box[]): string {
  const canvas = canvasFor(before, after);
  const wanted = areas.length > 0 ? grown(boxAround(areas), CONTEXT) : { x: 0, y: 0, ...canvas };
  const [x, y] = [Math.max(wanted.x, 0), Math.max(wanted.y, 0)];
  const [width, height] = [
    Math.min(wanted.x + wanted.width, canvas.width) - x,
    Math.min(wanted.y + wanted.height, canvas.height) - y,
  ];
  const frames = areas
    .map((area) => grown(area, 4))
    .map(
      (box) =>
        `<rect x="${box.x}" y="${box.y}" width="${box.width}" height="${box.height}" rx="6" fill="none" stroke="#e5001a" stroke-width="3"/>`,
    )
    .join('');
  const side = (jpeg: string, left: number, top: number): string =>
    `<svg x="${left}" y="${top}" width="${width}" height="${height}" viewBox="${x} ${y} ${width} ${height}"><rect width="${canvas.width}" height="${canvas.height}" fill="#fff"/>${imageTag(jpeg, sizeOf(jpeg))}${frames}</svg>`;
  const [left, top] = height > width ? [width + 2 * GAP, GAP] : [GAP, height + 2 * GAP];
  const content = `<rect width="100%" height="100%" fill="#57606a"/>${side(before, GAP, GAP)}${side(after, left, top)}`;
  return drawJpeg(content, { width: left + width + GAP, height: top + height + GAP });
}
