import { powerSpectrum } from './fourier.js';

/** A quarter of a whole tone. */
export const SAME_PITCH_CENTS = 50;
/** A Hann window spreads one frequency over this many bins on either side. */
const LOBE_BINS = 2;

export interface Peak {
  hertz: number;
  /** Its share of all the power: near 1 for a sine, and near 0 for noise. */
  purity: number;
}

/**
 * The strongest frequency, to a small part of a bin. Detectors that look for a period do not serve: while one note rings
 * on under the next, as in the reverb of Android's synthesiser, they give the period that the two share.
 */
export function strongestFrequency(samples: Uint8Array, sampleRate: number): Peak | undefined {
  const size = 2 ** Math.ceil(Math.log2(2 * samples.length));
  const power = powerSpectrum(windowed(samples), size);
  const lobe = Math.round((LOBE_BINS * size) / samples.length);
  let top = 1;
  for (let bin = 2; bin < power.length - 1; bin++) if (power[bin]! > power[top]!) top = bin;
  const [below = NaN, at = NaN, above = NaN] = power.slice(top - 1, top + 2).map(Math.log);
  // The top of the parabola through the three.
  const shift = (below - above) / (2 * (below - 2 * at + above));
  if (!(Math.abs(shift) <= 1 && top + shift > 0)) return undefined;
  return {
    hertz: ((top + shift) * sampleRate) / size,
    purity: total(power.subarray(Math.max(0, top - lobe), top + lobe + 1)) / total(power),
  };
}

export function isSamePitch(hertz: number, other: number): boolean {
  return Math.abs(1200 * Math.log2(hertz / other)) <= SAME_PITCH_CENTS;
}

/** Of a MIDI note, where 60 is middle C. */
export function hertzOfNote(pitch: number): number {
  return 440 * 2 ** ((pitch - 69) / 12);
}

function windowed(samples: Uint8Array): Float64Array {
  const signal = Float64Array.from(samples);
  const centre = total(signal) / signal.length;
  return signal.map((value, index) => (value - centre) * Math.sin((Math.PI * (index + 0.5)) / signal.length) ** 2);
}

function total(values: Float64Array): number {
  return values.reduce((sum, value) => sum + value, 0);
}
