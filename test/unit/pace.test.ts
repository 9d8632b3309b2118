import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { framesLostToLateStart } from '../../src/measure/media/dropped-frames.js';
import { paceOf } from '../../src/measure/timing/pace.js';
import { allowingForPace, isMet } from '../../src/measure/timing/timing-excuse.js';
import { fc } from '../support/property.js';

/** The probe's rows for frames that came that many milliseconds apart. */
function rowsOf(gaps) {
  const rows = Buffer.alloc(8 * (gaps.length + 1));
  let nanos = 0n;
  gaps.forEach((gap, index) => rows.writeBigInt64BE((nanos += BigInt(gap * 1e6)), 8 * (index + 1)));
  return rows;
}

const upTo = (end, from = 0) => Array.from({ length: end - from }, (_, index) => from + index);

describe('a device’s pace', () => {
  it('is not hurried by the frames that fill the queue', () => {
    assert.equal(paceOf(rowsOf([16, 16, 16, ...Array(20).fill(50)])), 50);
  });

  it('does not take a stall for slowness, wherever it falls', () => {
    fc.assert(
      fc.property(fc.uniqueArray(fc.nat(22), { maxLength: 3 }), (stalls) => {
        assert.equal(paceOf(rowsOf(upTo(23).map((index) => (stalls.includes(index) ? 700 : 17)))), 17);
      }),
    );
  });

  it('is that of the longer frames, where they vary', () => {
    assert.equal(paceOf(rowsOf(upTo(23).map((index) => (index % 4 === 0 ? 100 : 17)))), 100);
  });

  it('is slow when few frames came, and unknown when none followed another', () => {
    assert.deepEqual(
      [paceOf(rowsOf([900, 900])), paceOf(rowsOf([])), paceOf(Buffer.alloc(0))],
      [900, undefined, undefined],
    );
  });
});

describe('a limit on a slow device', () => {
  const skipped = { name: 'Skipped', value: 33, atMost: 29, gross: 120, unitMs: 20, waitsForFrames: 3 };

  it('moves by what its frames add, and says so', () => {
    const allowed = allowingForPace(skipped, 40);
    assert.deepEqual([allowed.atMost, allowed.name], [35, "Skipped (allowing 6 for this device's slow frames)"]);
    assert.equal(allowingForPace({ name: '', value: 0, atLeast: 600, gross: 300, waitsForFrames: 1 }, 40).atLeast, 560);
  });

  it('stays where it is on a device that keeps up, or if it waits for no frame', () => {
    assert.equal(allowingForPace(skipped, 0.4), skipped);
    assert.equal(allowingForPace({ ...skipped, waitsForFrames: undefined }, 400).atMost, 29);
  });

  it('never lets a gross value through, however slow the device is', () => {
    fc.assert(
      fc.property(fc.nat(100_000), fc.nat(50), (extraMs, waitsForFrames) => {
        for (const limit of [{ atMost: 29 }, { atLeast: 500 }]) {
          assert.ok(!isMet(allowingForPace({ name: '', value: 120, gross: 120, waitsForFrames, ...limit }, extraMs)));
        }
      }),
    );
  });
});

describe('a decoder that starts late', () => {
  const lost = (dropped, lateMs, droppedByPlayer) =>
    framesLostToLateStart(
      { dropped, startMs: 1000 },
      { frames: 60, fps: 30 },
      { renderingStartMs: lateMs && 1000 + lateMs, droppedByPlayer },
    );

  it('accounts for the frames that were overdue, whether or not the first was seen', () => {
    assert.deepEqual([lost([...upTo(18), 30], 500), lost([...upTo(18, 1), 30], 500)], [18, 18]);
  });

  it('accounts for none if the player started in time, or never said that it had', () => {
    assert.deepEqual([lost(upTo(15), -20), lost(upTo(15), 20), lost(upTo(15), undefined)], [0, 0, 0]);
  });

  it('is not to blame for frames that the player handed over, and a blocked main thread lost', () => {
    assert.deepEqual([lost(upTo(39), 1300, 0), lost(upTo(39), 1300, 14)], [0, 15]);
  });

  it('accounts for no more than twice its delay, and always leaves a third of the clip to be judged', () => {
    assert.deepEqual([lost(upTo(59), 200), lost(upTo(59), 1900)], [12, 40]);
  });
});
