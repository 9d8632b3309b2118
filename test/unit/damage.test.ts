import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { boxesOf, cutWithin, speckled } from '../../specs/support/damage.js';
import { randomFor } from '../../specs/support/seeded.js';
import { formatClips } from '../../src/measure/media/format-clips.js';
import { clipPath } from '../support/media-files.js';
import { fc } from '../support/property.js';

const file = readFileSync(clipPath(formatClips.fragmented.file));
const samples = boxesOf(file, 'mdat');

describe('damage to a clip', () => {
  it('is in each fragment’s samples and nowhere else, and is the same for the same seed', () => {
    const property = fc.property(fc.nat(), (seed) => {
      const [one, again] = [0, 1].map(() => speckled(file, samples, randomFor(seed, 'test')));
      assert.deepEqual(one, again);
      const changed = [...file.keys()].filter((at) => one.bytes[at] !== file[at]);
      const boxes = changed.map((at) => samples.findIndex(({ from, to }) => at >= from && at < to));
      assert.deepEqual([...new Set(boxes)], [0, 1, 2]);
      const { length } = cutWithin(file, samples[1], randomFor(seed, 'test')).bytes;
      assert.ok(length >= samples[1].from && length < samples[1].to);
    });
    fc.assert(property, { numRuns: 30 });
  });

  it('is refused for a file with no such box', () => {
    assert.throws(() => boxesOf(file, 'sidx'), /no sidx box/);
    assert.throws(() => boxesOf(Buffer.alloc(16), 'mdat'), /no box at byte 0/);
  });
});
