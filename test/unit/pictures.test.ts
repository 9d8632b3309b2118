import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { comparePictures } from '../../src/measure/compare-pictures.js';
import { decodePicture, encodePng } from '../../src/measure/picture-files.js';
import { colourAt, cropPicture, gridPicture, paintPicture, turnPicture } from '../../src/measure/picture.js';

const COLOURS = [0xffff0000, 0xff00ff00, 0xff0000ff, 0xffffff00, 0xffffffff, 0xff804020];
const pattern = gridPicture(60, 40, 3, COLOURS);
const changed = (change) => paintPicture(60, 40, (x, y) => change(colourAt(pattern, x, y), x, y));

describe('computed pictures', () => {
  it('have cell edges where the fixture puts them', () => {
    const row = gridPicture(10, 1, 3, [1, 2, 3]);
    assert.deepEqual(
      Array.from({ length: 10 }, (_, x) => colourAt(row, x, 0)),
      [1, 1, 1, 2, 2, 2, 3, 3, 3, 3],
    );
  });

  it('turn clockwise', () => {
    assert.equal(colourAt(turnPicture(pattern, 90), 39, 0), COLOURS[0]);
    assert.deepEqual(turnPicture(turnPicture(pattern, 90), 90), turnPicture(pattern, 180));
    assert.deepEqual(turnPicture(turnPicture(pattern, 90), 270), pattern);
  });

  it('are not cropped past their edge', () => {
    assert.throws(
      () => cropPicture(pattern, { left: 50, top: 0, width: 20, height: 1 }),
      /not inside the picture of 60x40/,
    );
  });

  it('survive PNG', async () => assert.deepEqual(await decodePicture(await encodePng(pattern)), pattern));
});

describe('comparing pictures', () => {
  it('allows rounding, unless it is to be exact', () => {
    const offByOne = changed((colour) => colour ^ 0x010101);
    assert.equal(comparePictures(pattern, offByOne).matches, true);
    assert.equal(comparePictures(pattern, offByOne, { kind: 'exact' }).matches, false);
  });

  it('allows a smoothed edge, but not a moved one', () => {
    const withEdge = (colour) => changed((old, x, y) => (x === 20 && y < 20 ? colour : old));
    assert.equal(comparePictures(pattern, withEdge(0xff808000)).matches, true);
    assert.equal(comparePictures(pattern, withEdge(COLOURS[0])).matches, false);
  });

  it('finds one wrong pixel, and says where', () => {
    const { matches, summary } = comparePictures(
      pattern,
      changed((colour, x, y) => (x === 5 && y === 7 ? 0xff000000 : colour)),
    );
    assert.equal(matches, false);
    assert.match(summary, /1 of 2400 pixels differ, within 1x1 at 5,7/);
  });

  it('finds a change of alpha alone', () => {
    assert.equal(
      comparePictures(
        pattern,
        changed((colour) => colour & 0x80ffffff),
      ).matches,
      false,
    );
  });

  it('names a blank capture, and both sizes', () => {
    assert.match(
      comparePictures(
        pattern,
        changed(() => 0xff000000),
        { kind: 'video' },
      ).summary,
      /it is blank/,
    );
    assert.match(comparePictures(pattern, turnPicture(pattern, 90)).summary, /40x60, not 60x40/);
  });
});
