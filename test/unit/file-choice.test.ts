import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { sum } from '../../src/measure/statistics.js';
import { FileChoice } from '../../src/run/pool/file-choice.js';
import { fc } from '../support/property.js';

/** When the last of the devices ends. `slowness` has how many times the expected time each takes. */
function finishOf(times, slowness, { isBlind = false } = {}) {
  const expected = new Map(times.toSorted((a, b) => b - a).map((ms, index) => [String(index), ms]));
  const choice = new FileChoice(expected, slowness.length);
  const devices = slowness.map((factor, name) => ({ name: String(name), factor, freeAt: 0, file: undefined }));
  for (const waiting = [...expected.keys()]; waiting.length > 0;) {
    const device = devices.reduce((first, other) => (other.freeAt < first.freeAt ? other : first));
    if (device.file) choice.noteTime(device.name, device.file, expected.get(device.file) * device.factor);
    device.file = (isBlind ? undefined : choice.choose(device.name, waiting)) ?? waiting[0];
    waiting.splice(waiting.indexOf(device.file), 1);
    device.freeAt += expected.get(device.file) * device.factor;
  }
  return Math.max(...devices.map(({ freeAt }) => freeAt));
}

const filesOf = (count, min, max) => fc.array(fc.integer({ min, max }), { minLength: count, maxLength: count });
/** Like the built-in specs: a few long files, and many short ones. */
const suites = fc.tuple(filesOf(4, 11_000, 15_000), filesOf(14, 4000, 8000), filesOf(30, 400, 3000));
const lateness = (times, slowness, options = {}) =>
  finishOf(times, slowness, options) / (sum(times) / sum(slowness.map((factor) => 1 / factor))) - 1;

describe('the choice of files', () => {
  it('ends within 10% of the best, whichever of eight devices is half as fast, and if none is', () => {
    fc.assert(
      fc.property(suites, fc.integer({ min: -1, max: 7 }), fc.constantFrom(0.5, 1, 4), (groups, slow, pace) => {
        const slowness = Array.from({ length: 8 }, (_, index) => (index === slow ? 2 : 1) * pace);
        const late = lateness(groups.flat(), slowness);
        assert.ok(late <= 0.1, `${late} late`);
      }),
    );
  });

  it('keeps from a slow device the file that would make it late', () => {
    const [times, slowness] = [
      [15_000, ...Array(100).fill(1000)],
      [2, 1, 1, 1, 1, 1, 1],
    ];
    assert.deepEqual([finishOf(times, slowness, { isBlind: true }), finishOf(times, slowness)], [30_000, 18_000]);
  });

  it('is longest first where no file is long enough to matter', () => {
    for (const [times, stations] of [
      [Array(20).fill(9000), 2],
      [[1900, 50, 50], 2],
    ]) {
      const expected = new Map(times.map((ms, index) => [String(index), ms]));
      assert.equal(new FileChoice(expected, stations).choose('a', expected.keys()), '0');
    }
  });

  it('puts off a file that outlasts all the rest by a twentieth at most', () => {
    assert.ok(finishOf([60_000, 9000, 2900, 2000, 100], [1, 1]) <= 63_000);
  });
});
