import { expect, it } from 'vitest';
import { drawJpeg } from '../../common/domain/pictures/image.js';
import { compareVisually } from '../../comparator/detect/visual/visual.js';

const picture = (banner: string, seat = '#c8c8c8') =>
  drawJpeg(
    `<rect width="320" height="240" fill="#fff"/><rect width="320" height="48" fill="${banner}"/><rect x="100" y="150" width="10" height="10" fill="${seat}"/>`,
    { width: 320, height: 240 },
  );

/** Says of each check, after the first, whether it alerts. */
function alerts(checks: string[][], mustConfirm = false) {
  let known;
  return checks
    .map((pictures) => {
      const result = compareVisually(known, pictures, [], {
        isFile: false,
        isWhole: true,
        hasRules: false,
        mustConfirm,
      });
      ({ known } = result);
      return result.news.length > 0;
    })
    .slice(1);
}

it('masks what moves between two captures, and sees a pale seat beside it', () =>
  expect(
    alerts([
      [picture('red'), picture('blue')],
      [picture('green'), picture('red')],
      [picture('blue', '#b8e0c0'), picture('red', '#b8e0c0')],
    ]),
  ).toEqual([false, true]));

it('tells of a masked area once it has held still', () =>
  expect(
    alerts([[picture('red'), picture('blue')], ...Array(7).fill([picture('green')])]).filter(
      Boolean,
    ),
  ).toHaveLength(1));

it('drops a difference that is gone at its confirmation', () =>
  expect(
    alerts(
      [[picture('red')], [picture('blue')], [picture('red')], [picture('blue')], [picture('blue')]],
      true,
    ),
  ).toEqual([false, false, false, true]));

it('tells at the next check of a change that came between two captures', () =>
  expect(alerts([[picture('red')], [picture('red'), picture('blue')], [picture('blue')]])).toEqual([
    false,
    true,
  ]));

it('sees a seat inside a blinking border', () => {
  const framed = (border: string, seat: string) =>
    drawJpeg(
      `<rect width="800" height="600" fill="#fff"/><rect x="50" y="50" width="600" height="300" fill="none" stroke="${border}" stroke-width="2"/><rect x="330" y="180" width="12" height="12" fill="${seat}"/>`,
      { width: 800, height: 600 },
    );
  const check = (seat: string) => [framed('red', seat), framed('blue', seat)];
  expect(alerts([check('grey'), check('grey').reverse(), check('green')])).toEqual([false, true]);
});
