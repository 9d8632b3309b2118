import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { parseSoundCaptures } from '../../src/measure/sound/captures.js';
import { CONTROL_TONE, judgeControl } from '../../src/measure/sound/control-verdict.js';
import { powerSpectrum } from '../../src/measure/sound/fourier.js';
import { judgeMelody } from '../../src/measure/sound/judge-melody.js';
import { longestSilenceMs, momentOf } from '../../src/measure/sound/moments.js';
import { hertzOfNote, strongestFrequency } from '../../src/measure/sound/pitch.js';
import { commonestFrequency, tonesIn } from '../../src/measure/sound/tones.js';
import { followRecording } from '../../src/spec/sound-recording.js';
import { fc } from '../support/property.js';
import { CAPTURE_SIZE, capturesOf, eightBits, synthesise } from '../support/sound.js';

const WHOLE_TONE = 2 ** (2 / 12);
const ALL_TIME = { fromMs: -Infinity, toMs: Infinity };
const FEW = { numRuns: 12 };
const rates = fc.constantFrom(44100, 48000);
const between = (min, max) => fc.double({ min, max, noNaN: true });
const centsBetween = (a, b) => Math.abs(1200 * Math.log2(a / b));

const momentsOf = (captures, sampleRate = 48000) =>
  captures.map((capture) => momentOf(capture, { sampleRate, captureSize: CAPTURE_SIZE, floorDb: -74 }));
const hear = (notes, options = {}) =>
  momentsOf(capturesOf(synthesise(notes, options.sampleRate ?? 48000), options), options.sampleRate);
const outcomeOf = (moments, hertz, lastingMs = 0) => judgeMelody(moments, { hertz, lastingMs }).outcome;
const lasting = (ms, pitches) => pitches.map((hertz) => ({ hertz, ms }));
const wave = (sampleRate, ...parts) =>
  Array.from({ length: CAPTURE_SIZE }, (_, index) =>
    parts.reduce(
      (sum, [hertz, amplitude, phase]) =>
        sum + amplitude * Math.sin((2 * Math.PI * hertz * index) / sampleRate + phase),
      0,
    ),
  );
const noise = (length) => fc.sample(fc.noBias(fc.integer({ min: -100, max: 100 })), length).map((value) => value / 100);

describe('the pitch of one capture', () => {
  it('comes from a spectrum that is the one of the definition', () => {
    fc.assert(
      fc.property(fc.array(between(-1, 1), { maxLength: 32 }), (signal) => {
        for (const [bin, power] of powerSpectrum(signal, 32).entries()) {
          const along = (turn) => signal.reduce((sum, value, at) => sum + value * turn((Math.PI * bin * at) / 16), 0);
          assert.ok(Math.abs(power - along(Math.cos) ** 2 - along(Math.sin) ** 2) < 1e-9);
        }
      }),
    );
  });

  it('is within a tenth of a whole tone, at any phase and down to four steps of amplitude', () => {
    const steps = fc.integer({ min: 4, max: 126 });
    fc.assert(
      fc.property(rates, between(150, 8000), between(0, 7), steps, (rate, hertz, phase, amplitude) => {
        const peak = strongestFrequency(eightBits(wave(rate, [hertz, 1, phase]), amplitude), rate);
        assert.ok(centsBetween(peak.hertz, hertz) < 20 && peak.purity > 0.9, JSON.stringify(peak));
      }),
    );
  });

  it('is the note, with a harmonic above it and the note before ringing on a fifth below', () => {
    fc.assert(
      fc.property(rates, between(400, 2000), between(0, 7), between(0, 7), (rate, hertz, first, second) => {
        const signal = wave(rate, [hertz, 0.5, 0], [2 * hertz, 0.25, first], [hertz / 1.5, 0.25, second]);
        const peak = strongestFrequency(eightBits(signal), rate);
        assert.ok(centsBetween(peak.hertz, hertz) < 20 && peak.purity > 0.5);
      }),
    );
  });

  it('is absent or a frequency that can be, whatever the bytes', () => {
    fc.assert(
      fc.property(fc.uint8Array({ minLength: 1, maxLength: CAPTURE_SIZE, size: 'max' }), (samples) => {
        const peak = strongestFrequency(samples, 48000);
        assert.ok(!peak || (peak.hertz > 0 && peak.hertz <= 24000 && peak.purity <= 1 + 1e-9));
      }),
    );
    assert.equal(strongestFrequency(new Uint8Array(CAPTURE_SIZE).fill(200), 48000), undefined);
  });
});

describe('a melody', () => {
  const melodies = fc.uniqueArray(fc.integer({ min: 60, max: 96 }), { minLength: 2, maxLength: 3 });

  it('is right as it was played, and wrong a whole tone higher or backwards', () => {
    fc.assert(
      fc.property(melodies, rates, fc.integer({ min: 10, max: 23 }), (notes, sampleRate, intervalMs) => {
        const hertz = notes.map(hertzOfNote);
        const moments = hear(lasting(150, hertz), { sampleRate, intervalMs });
        const higher = hertz.map((pitch) => pitch * WHOLE_TONE);
        assert.deepEqual(
          [hertz, higher, hertz.toReversed()].map((expected) => outcomeOf(moments, expected)),
          ['right', 'wrong', 'wrong'],
        );
      }),
      FEW,
    );
  });

  it('is right with a break in a note, and not if it is cut short or has a note too many', () => {
    assert.equal(outcomeOf(hear(lasting(200, [440, 0, 440, 660])), [440, 660]), 'right');
    assert.equal(outcomeOf(hear(lasting(100, [440])), [440], 300), 'incomplete');
    assert.equal(outcomeOf(hear(lasting(100, [440, 0, 0, 0, 440])), [440], 300), 'incomplete');
    assert.equal(outcomeOf(hear(lasting(100, [440, 550, 660])), [440, 660]), 'wrong');
    const beginning = (hertz) =>
      judgeMelody(hear(lasting(100, [440, 550, 660])), { hertz, lastingMs: 0, allowsMore: true });
    assert.deepEqual([beginning([440, 550]).outcome, beginning([550, 660]).outcome], ['right', 'wrong']);
  });

  it('may lack a note only if the recorder was held up for as long', () => {
    const heldUp = (moments) => moments.filter(({ ms }) => ms < 200 || ms > 420);
    const hertz = [440, 550, 660];
    assert.equal(outcomeOf(hear(lasting(200, [440, 0, 660])), hertz), 'incomplete');
    assert.equal(outcomeOf(heldUp(hear(lasting(200, hertz))), hertz), 'unsure');
    assert.equal(outcomeOf(heldUp(hear(lasting(200, [440, 0, 0]))), [...hertz, 880]), 'incomplete');
    assert.equal(outcomeOf(heldUp(hear(lasting(200, [0, 0, 0]))), hertz), 'silent');
    assert.equal(outcomeOf(heldUp(hear(lasting(200, [494, 550, 660]))), hertz), 'wrong');
  });

  it('is not made of noise, of dither that was scaled up, or of a stalled capture', () => {
    const loud = momentsOf(capturesOf(noise(9600)));
    assert.deepEqual([outcomeOf(loud, [440]), tonesIn(loud)], ['incomplete', []]);
    assert.equal(outcomeOf(hear(lasting(200, [440]), { peakDb: -90 }), [440]), 'silent');
    assert.equal(outcomeOf(hear(lasting(200, [440]), { steps: 0.5 }), [440]), 'silent');
    const stalled = capturesOf(synthesise(lasting(300, [440]), 48000)).map(({ ms, ...rest }) =>
      ms > 30 ? { ms, peakDb: 0 } : { ms, ...rest },
    );
    assert.equal(outcomeOf(momentsOf(stalled), [440]), 'incomplete');
  });

  it('has as its commonest frequency that of its longest note', () => {
    const notes = [...lasting(100, [330]), ...lasting(200, [880]), ...lasting(100, [550])];
    assert.equal(Math.round(commonestFrequency(hear(notes))), 880);
    assert.equal(commonestFrequency(hear(lasting(100, [0]))), undefined);
  });
});

describe('the times of sound', () => {
  it('give the length of a gap to within a millisecond, even one inside a capture', () => {
    fc.assert(
      fc.property(between(3, 200), rates, (gapMs, sampleRate) => {
        const moments = hear([...lasting(100, [440]), { ms: gapMs }, ...lasting(100, [660])], { sampleRate });
        assert.ok(Math.abs(longestSilenceMs(moments, { fromMs: 50, toMs: 150 + gapMs }) - gapMs) < 1);
      }),
      FEW,
    );
  });

  it('give no gap where there is none, in a faint tone or while the recorder was held up', () => {
    const moments = hear(lasting(200, [440, 660]), { steps: 4 }).filter(({ ms }) => ms < 150 || ms > 300);
    assert.equal(longestSilenceMs(moments, { fromMs: 10, toMs: 390 }), 0);
    assert.ok(longestSilenceMs(moments, ALL_TIME) > 80);
  });

  it('give the start of a tone to within a millisecond', () => {
    fc.assert(
      fc.property(between(0, 100), rates, (delayMs, sampleRate) => {
        const [tone] = tonesIn(hear([{ ms: delayMs }, ...lasting(100, [880])], { sampleRate }));
        assert.ok(Math.abs(tone.fromMs - delayMs) < 1);
      }),
      FEW,
    );
  });
});

describe('the control', () => {
  const played = (options = {}, hertz = CONTROL_TONE.hertz) =>
    capturesOf(synthesise([{ ms: 80 }, { hertz, ms: 150 }], 48000), options);

  it('gives the delay, and a floor that follows the volume', () => {
    const { delayMs, ...acoustics } = judgeControl(played({ peakDb: -30 }), 48000, 0);
    assert.deepEqual([Math.round(delayMs), acoustics], [80, { sampleRate: 48000, captureSize: 1024, floorDb: -80 }]);
    assert.equal(judgeControl(played({ peakDb: -60 }), 48000, 0).floorDb, -95);
  });

  it('says why a device cannot be heard', () => {
    assert.match(judgeControl([], 48000, 0), /not heard. Raise the media volume/);
    assert.match(judgeControl(played({}, 0), 48000, 0), /not heard/);
    assert.match(judgeControl(played({ steps: 3 }), 48000, 0), /too faint/);
    assert.match(judgeControl(played(), 44100, 0), /997 Hz was heard as 916 Hz/);
  });
});

describe('a recording', () => {
  const rows = fc.array(
    fc.record({
      ms: fc.nat(),
      peakDb: fc.integer({ min: -96, max: 0 }),
      samples: fc.option(fc.uint8Array().map(Buffer.from), { nil: undefined }),
    }),
  );
  const bytesOf = (captures) =>
    Buffer.concat(
      captures.flatMap(({ ms, peakDb, samples }) => {
        const header = Buffer.alloc(16);
        header.writeBigInt64BE(BigInt(ms) * 1_000_000n);
        header.writeInt32BE(peakDb * 100, 8);
        header.writeInt32BE(samples?.length ?? -1, 12);
        return [header, samples ?? Buffer.alloc(0)];
      }),
    );

  it('is read as it was written, and refused if it is cut', () => {
    fc.assert(
      fc.property(rows, (captures) => {
        const bytes = bytesOf(captures);
        assert.deepEqual(
          parseSoundCaptures(bytes),
          captures.map((capture) => ({ ...capture })),
        );
        if (bytes.length > 0) assert.throws(() => parseSoundCaptures(bytes.subarray(0, -1)), /damaged/);
      }),
    );
  });

  it("is followed for a time on the device's clock, however few fetches that is", async () => {
    const fetched = [];
    const fetchAll = async () => (fetched.push({ ms: 30_000 * fetched.length }), fetched);
    assert.equal((await followRecording(fetchAll, () => false, 50_000)).length, 3);
  });
});
