import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { FRAME_GRID, framePicture, readFrameNumber } from '../../src/measure/media/frame-code.js';
import { parseUiFrames, skippedBefore } from '../../src/measure/frames/ui-frames.js';
import { analyseVideo } from '../../src/measure/media/video-frames.js';
import { fc } from '../support/property.js';

const cellsOf = (frame) =>
  [...framePicture(frame, FRAME_GRID.columns, FRAME_GRID.rows).data].filter((_, at) => at % 4 === 1);
const updates = (...frames) => frames.map((frame, index) => ({ frame, timeMs: index * 33, costMs: 0 }));
const frameNumbers = fc.nat(4095);

describe('frame numbers', () => {
  it('are read in any colour range, through noise', () => {
    const noise = fc.array(fc.integer({ min: -25, max: 25 }), { minLength: 50, maxLength: 50 });
    fc.assert(
      fc.property(
        frameNumbers,
        fc.constantFrom([0, 255], [16, 235], [30, 218]),
        noise,
        (frame, [black, white], errors) => {
          const cells = cellsOf(frame).map((level, at) => black + (level * (white - black)) / 255 + errors[at]);
          assert.equal(readFrameNumber(cells), frame);
        },
      ),
    );
  });

  it('are unreadable, never wrong, when a cell is', () => {
    fc.assert(
      fc.property(frameNumbers, fc.nat(19), (frame, wrong) => {
        assert.equal(
          readFrameNumber(cellsOf(frame).map((level, at) => (at === wrong ? 255 - level : level))),
          'unreadable',
        );
      }),
    );
  });

  it('are unreadable in a blank picture, and torn in a mixed one', () => {
    for (const level of [0, 128, 255]) assert.equal(readFrameNumber(Array(50).fill(level)), 'unreadable');
    assert.equal(readFrameNumber([...cellsOf(7).slice(0, 25), ...cellsOf(8).slice(25)]), 'torn');
  });
});

describe('a playback', () => {
  it('has exactly the dropped frames that were never seen, at its ends too', () => {
    const { shown, dropped, unreadable } = analyseVideo(updates('unreadable', 1, 2, 2, 4), { frames: 6, fps: 30 });
    assert.deepEqual({ shown, dropped, unreadable }, { shown: 3, dropped: [0, 3, 5], unreadable: 0 });
  });

  it('with no frames has dropped them all', () => {
    assert.deepEqual(analyseVideo([], { frames: 3, fps: 30 }).dropped, [0, 1, 2]);
    assert.equal(analyseVideo(updates('unreadable', 'unreadable'), { frames: 3, fps: 30 }).shown, 0);
  });

  it('has its repeats, its longest freeze and its drift', () => {
    const timed = [
      [0, 0],
      [1, 100],
      [1, 150],
      [2, 600],
      [3, 700],
    ].map(([frame, timeMs]) => ({ frame, timeMs, costMs: 1, positionMs: frame * 100 + 20 }));
    const { repeated, longestFreezeMs, driftMs } = analyseVideo(timed, { frames: 4, fps: 10 });
    assert.deepEqual({ repeated, longestFreezeMs, driftMs }, { repeated: [1], longestFreezeMs: 500, driftMs: 20 });
    assert.equal(analyseVideo(timed, { frames: 20, fps: 10 }).longestFreezeMs, 1700);
  });

  it('counts frames that are out of order, torn or unreadable', () => {
    const { outOfOrder, torn, unreadable } = analyseVideo(updates(0, 2, 1, 'torn', 'unreadable'), {
      frames: 3,
      fps: 30,
    });
    assert.deepEqual({ outOfOrder, torn, unreadable }, { outOfOrder: [1], torn: [1], unreadable: 1 });
  });
});

describe('a late UI frame', () => {
  it("has skipped as many frames as the display's own rate says", () => {
    const row = Buffer.alloc(15 * 8);
    row.writeBigInt64BE(6_051_000_000n, 0);
    row.writeBigInt64BE(6_055_000_000n, 8 * 8);
    const [frame] = parseUiFrames(row);
    assert.deepEqual([skippedBefore(frame, 60), skippedBefore(frame, 120)], [363, 726]);
  });
});
