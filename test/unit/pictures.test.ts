import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import sharp from 'sharp';
import { comparePictures } from '../../src/measure/pictures/compare-pictures.js';
import { decodePicture, encodePng } from '../../src/measure/pictures/picture-files.js';
import { colourAt, cropPicture, gridPicture, paintPicture, turnPicture } from '../../src/measure/pictures/picture.js';
import { arePlainlyAlike, distance, isWithin } from '../../src/measure/pictures/pixels.js';
import { fc } from '../support/property.js';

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

const inside = ({ left, top, width, height }, x, y) => x >= left && x < left + width && y >= top && y < top + height;
const drawn = (svg) => sharp(Buffer.from(svg)).png().toBuffer().then(decodePicture);

describe('what renderers and codecs do', () => {
  it('never hides a patch of 10x10, wherever it is', () => {
    fc.assert(
      fc.property(fc.nat(50), fc.nat(30), fc.constantFrom('exact', 'rendered', 'video'), (left, top, kind) => {
        const patch = { left, top, width: 10, height: 10 };
        const actual = changed((colour, x, y) => (inside(patch, x, y) ? colour ^ 0x606060 : colour));
        const { matches, diagnosis } = comparePictures(pattern, actual, { kind });
        assert.deepEqual([matches, diagnosis], [false, undefined]);
      }),
    );
  });

  it('allows an anti-aliased disc for a hard one', async () => {
    const disc = (mode) =>
      drawn(`<svg width="200" height="200"><rect width="200" height="200" fill="#fff"/>
        <circle cx="100" cy="100" r="70" fill="#25c" shape-rendering="${mode}"/></svg>`);
    const [hard, smooth] = [await disc('crispEdges'), await disc('auto')];
    assert.equal(comparePictures(hard, smooth, { kind: 'exact' }).matches, false);
    assert.equal(comparePictures(hard, smooth).summary, 'it matches');
  });

  it('does not allow a thin line to move', () => {
    const line = (at) => paintPicture(20, 20, (x) => (x === at ? 0xff000000 : 0xffffffff));
    assert.equal(comparePictures(line(5), line(6)).diagnosis, 'shifted 1 px right');
  });

  it('allows chroma subsampling in video only', async () => {
    const picture = gridPicture(93, 62, 3, COLOURS);
    const jpeg = sharp(await encodePng(picture)).jpeg({ quality: 95, chromaSubsampling: '4:2:0' });
    const actual = await decodePicture(await jpeg.toBuffer());
    assert.equal(comparePictures(picture, actual, { kind: 'video' }).summary, 'it matches');
    assert.equal(comparePictures(picture, actual).matches, false);
  });

  it('ignores the colour of a transparent pixel', () => {
    const clear = (colour) => changed((old, x) => (x < 9 ? colour : old));
    assert.equal(comparePictures(clear(0), clear(0xffffff), { kind: 'exact' }).matches, true);
  });
});

describe('masks and regions', () => {
  const spot = { left: 30, top: 10, width: 6, height: 4 };
  const spotted = changed((colour, x, y) => (inside(spot, x, y) ? 0xff000000 : colour));
  const differing = (options) => comparePictures(pattern, spotted, options).differingPixels;

  it('are in pixels or percent of the whole picture', () => {
    assert.equal(differing({ masks: [spot] }), 0);
    assert.equal(differing({ masks: [{ ...spot, width: 5 }] }), 4);
    assert.equal(differing({ masks: [{ left: 50, top: 25, width: 10, height: 10, unit: '%' }] }), 0);
    assert.equal(differing({ region: { left: 0, top: 0, width: 50, height: 100, unit: '%' } }), 0);
    assert.equal(differing({ region: spot, masks: [{ ...spot, height: 1 }] }), 18);
  });

  it('are refused outside the picture, in an unknown unit, or when they leave nothing', () => {
    assert.throws(() => differing({ masks: [{ ...spot, left: 58 }] }), /not inside the picture of 60x40/);
    assert.throws(() => differing({ region: { ...spot, unit: 'dp' } }), /in px or %/);
    assert.throws(() => differing({ region: spot, masks: [spot] }), /nothing to compare/);
  });
});

describe('a diagnosis', () => {
  const swapped = (colour) => (colour & 0xff00ff00) | ((colour & 0xff) << 16) | ((colour >> 16) & 0xff);
  const faults = {
    'blank (all transparent)': changed(() => 0),
    'flipped left to right': changed((_, x, y) => colourAt(pattern, 59 - x, y)),
    'flipped top to bottom': changed((_, x, y) => colourAt(pattern, x, 39 - y)),
    'turned 90 degrees clockwise': turnPicture(pattern, 90),
    'turned by 180 degrees': turnPicture(pattern, 180),
    'turned 90 degrees anticlockwise': turnPicture(pattern, 270),
    'drawn with red and blue swapped': changed(swapped),
    'shifted 3 px right and 2 px up': changed((_, x, y) => (x < 3 || y > 37 ? 0 : colourAt(pattern, x - 3, y + 2))),
  };
  for (const [words, actual] of Object.entries(faults)) {
    it(`says ${words}`, () => assert.equal(comparePictures(pattern, actual).diagnosis, words));
  }
});

describe('the quick test of two pixels', () => {
  it('agrees with their distance', () => {
    const level = fc.oneof(fc.nat(255), fc.constantFrom(0, 127, 128, 255));
    const near = fc.tuple(
      level,
      fc.oneof(fc.constantFrom(0, 1, -1, 3, -4, 255, -255), fc.integer({ min: -26, max: 26 })),
    );
    const word = (levels) =>
      levels.reduce((all, level, which) => all | (Math.min(Math.max(level, 0), 255) << (8 * which)), 0);
    const pair = fc.tuple(near, near, near, near);
    const property = fc.property(pair, fc.constantFrom(0, 3, 24), fc.nat(10), (channels, levels, place) => {
      const [a, b] = [word(channels.map(([level]) => level)), word(channels.map(([level, by]) => level + by))];
      assert.equal(isWithin(a, b, levels), distance(a, b) <= levels);
      const among = (word) => new Uint8Array(new Int32Array(11).fill(a).with(place, word).buffer);
      for (const other of [b, (b & 0xffffff) | (a & 0xff000000)]) {
        const isAlike = a >>> 24 === other >>> 24 && distance(a, other) <= levels;
        assert.equal(arePlainlyAlike(among(a), among(other), levels), isAlike);
      }
      assert.equal(isWithin(a, ~a, levels), distance(a, ~a) <= levels);
    });
    fc.assert(property, { numRuns: 5000 });
  });
});
