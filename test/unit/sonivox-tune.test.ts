import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { it } from 'node:test';
import { TUNE } from '../../specs/support/heard-players.js';
import { judgeMelody } from '../../src/measure/sound/judge-melody.js';
import { momentOf } from '../../src/measure/sound/moments.js';
import { CAPTURE_SIZE, capturesOf } from '../support/sound.js';

// The specs' tune as Android's own synthesiser plays it: libsonivox, built for Linux, with the reverb that MidiExtractor sets.
const wav = readFileSync(new URL('../inputs/sound/sonivox-tune.wav', import.meta.url));
const rendered = Array.from({ length: (wav.length - 44) / 2 }, (_, index) => wav.readInt16LE(44 + 2 * index));

/** Resampled to the mixer's rate, with each of its buffers scaled to the full, which makes the reverb's tail loud. */
function mixed(sampleRate, bufferSize) {
  const step = wav.readUInt32LE(24) / sampleRate;
  const signal = Array.from({ length: Math.floor((rendered.length - 1) / step) }, (_, index) => {
    const [whole, part] = [Math.floor(index * step), (index * step) % 1];
    return rendered[whole] * (1 - part) + rendered[whole + 1] * part;
  });
  return Array.from({ length: Math.ceil(signal.length / bufferSize) }, (_, index) => {
    const buffer = signal.slice(index * bufferSize, (index + 1) * bufferSize);
    const peak = Math.max(1, ...buffer.map(Math.abs));
    return buffer.map((value) => value / peak);
  }).flat();
}

for (const [sampleRate, bufferSize] of [
  [44100, 1024],
  [48000, 960],
]) {
  it(`the tune is told from Android's synthesiser at ${sampleRate} Hz, and not taken for a whole tone lower`, () => {
    const acoustics = { sampleRate, captureSize: CAPTURE_SIZE, floorDb: -95 };
    const moments = capturesOf(mixed(sampleRate, bufferSize), { sampleRate }).map((one) => momentOf(one, acoustics));
    const { outcome, text } = judgeMelody(moments, { hertz: TUNE.hertz, lastingMs: 200 });
    assert.equal(outcome, 'right', text);
    const lower = TUNE.hertz.map((hertz) => hertz / 2 ** (2 / 12));
    assert.equal(judgeMelody(moments, { hertz: lower, lastingMs: 0 }).outcome, 'wrong');
  });
}
