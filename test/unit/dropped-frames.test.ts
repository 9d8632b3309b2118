import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { droppedEveryTime, longestDroppedRun, spanOfFrames } from '../../src/measure/media/dropped-frames.js';
import { analyseVideo } from '../../src/measure/media/video-frames.js';
import { fc } from '../support/property.js';

const clip = { frames: 60, fps: 25 };
const all = Array.from({ length: clip.frames }, (_, frame) => frame);

/** Twelve playbacks that each drop that many frames at random. */
const playbacksDropping = (count) =>
  fc.array(fc.noBias(fc.shuffledSubarray(all, { minLength: count, maxLength: count })), {
    minLength: 12,
    maxLength: 12,
  });

describe('dropped frames', () => {
  it('have a longest run, which is all dropped, and no longer one', () => {
    fc.assert(
      fc.property(fc.subarray(all), (dropped) => {
        const { first, length } = longestDroppedRun(dropped);
        const picture = all.map((frame) => (dropped.includes(frame) ? 'x' : '.')).join('');
        assert.equal(picture.slice(first, first + length), 'x'.repeat(length));
        assert.ok(!picture.includes('x'.repeat(length + 1)));
      }),
    );
  });

  it('are placed in time by the frames that were seen, even after the last of those', () => {
    const seen = [1000, 1045, 1080].map((timeMs, frame) => ({ frame, timeMs, costMs: 0 }));
    assert.deepEqual(spanOfFrames(analyseVideo(seen, clip), clip, 50, 10), { fromMs: 2920, toMs: 3480 });
    assert.equal(spanOfFrames(analyseVideo([], clip), clip, 0, 60), undefined);
  });

  it('that playbacks have in common by chance stay within three of what is put down to it', () => {
    fc.assert(
      fc.property(fc.integer({ min: 0, max: 54 }).chain(playbacksDropping), (lists) => {
        const { frames, byChance } = droppedEveryTime(
          lists.map((dropped) => ({ dropped })),
          clip,
        );
        assert.ok(frames.length <= byChance + 3);
      }),
    );
  });

  it('that a fault drops every time stand out, even when load takes over half', () => {
    const faulty = all.filter((frame) => frame % 10 === 4);
    fc.assert(
      fc.property(fc.integer({ min: 0, max: 33 }).chain(playbacksDropping), (lists) => {
        const playbacks = lists.map((dropped) => ({ dropped: [...new Set([...dropped, ...faulty])] }));
        const { frames, byChance } = droppedEveryTime(playbacks, clip);
        assert.ok(faulty.every((frame) => frames.includes(frame)) && faulty.length > byChance + 3);
      }),
    );
  });
});
