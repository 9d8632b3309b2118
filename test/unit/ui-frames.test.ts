import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { explainUiFrame, parseUiFrames } from '../../src/measure/frames/ui-frames.js';

/** One row of FrameRecorder's, from milliseconds by metric id. */
function frameOf(metrics) {
  const row = Buffer.alloc(15 * 8);
  for (const [id, ms] of Object.entries(metrics)) row.writeBigInt64BE(BigInt(ms) * 1_000_000n, id * 8);
  return parseUiFrames(row)[0];
}

describe('a slow UI frame', () => {
  it('is not blamed on a stage whose times were never set', () => {
    const frame = frameOf({ 4: 200, 6: -5, 7: 9_000_000, 8: 210 });
    assert.deepEqual([frame.stagesMs.commands, frame.stagesMs.swap], [0, 0]);
    assert.equal(explainUiFrame(frame), 'The frame took 210 ms, 200 ms of them recording what the views draw.');
  });

  it('is explained by the stack that was sampled most', () => {
    const text = explainUiFrame(frameOf({ 0: 600, 8: 610 }), ['a.Other', 'a.sleep\na.click', 'a.sleep\na.click']);
    assert.match(text, /waiting for the main thread[^]*In 2 of 3 samples.*\n {2}a\.sleep\n {2}a\.click$/);
  });
});
