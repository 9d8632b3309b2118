import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { jankyInExcess } from '../../specs/support/frame-counts.js';

describe('gfxinfo’s janky count, beside the app’s frames', () => {
  // Of 27 frames, 3 were long, 22 quick and 2 never reported.
  const recorded = [200, 200, 200, ...Array(22).fill(4)].map((totalMs, at) => ({
    totalMs,
    lostReports: at === 5 ? 2 : 0,
  }));
  const excess = (janky) => jankyInExcess(janky, recorded, ({ totalMs }) => totalMs > 16);

  it('may include the frames whose reports were lost, and no others', () => {
    assert.deepEqual([excess(5), excess(6)], [0, 1]);
  });

  it('is out by every quick frame if it calls them all janky, and is no number if it is missing', () => {
    assert.deepEqual([excess(27), excess(undefined)], [22, NaN]);
  });
});
