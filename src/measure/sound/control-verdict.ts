import type { SoundCapture } from './captures.js';
import { type Acoustics, momentOf } from './moments.js';
import { describeTones } from './judge-melody.js';
import { isSamePitch } from './pitch.js';
import { tonesIn } from './tones.js';

/**
 * The pitch is prime, so that no two of the mixer's buffers are alike, which would pass for a stalled capture. It has half
 * the amplitude of the clips, so a device that is too quiet for them fails here first.
 */
export const CONTROL_TONE = { hertz: 997, amplitude: 1 / 16, durationMs: 400 };

/** Before API 29 Visualizer scales up by at most 32, so a quiet device gives only a few steps. */
const FEWEST_STEPS = 8;
/** That puts the floor at -74 dB of a clip's own full scale, which is above dither and below any sound that is meant. */
const FLOOR_BELOW_CONTROL_DB = 50;
/** Visualizer reports -96 dB for a peak that 16 bits cannot hold. */
const LOWEST_FLOOR_DB = -95;

export interface HeardControl extends Acoustics {
  /** From `play()` until it was heard. */
  delayMs: number;
}

/** What the control tone says of the device, or in words why it will not do. */
export function judgeControl(
  captures: readonly SoundCapture[],
  sampleRate: number,
  playedAtMs: number,
): HeardControl | string {
  const captureSize = captures.find(({ samples }) => samples?.length)?.samples?.length ?? 0;
  const moments = captures.map((capture) => momentOf(capture, { sampleRate, captureSize, floorDb: LOWEST_FLOOR_DB }));
  const first = moments.find(({ sound }) => sound)?.sound;
  if (!first) return 'a control tone was not heard. Raise the media volume, and turn off Do Not Disturb';
  if (!captures.some(({ samples }) => samples?.length && swingOf(samples) >= FEWEST_STEPS)) {
    return 'a control tone was too faint. Raise the media volume';
  }
  const tones = tonesIn(moments);
  if (tones.length === 0 || !tones.every(({ hertz }) => isSamePitch(hertz, CONTROL_TONE.hertz))) {
    return `a control tone of ${CONTROL_TONE.hertz} Hz was heard as ${describeTones(tones)}, at the ${sampleRate} samples a second that the device states`;
  }
  const levelDb = Math.max(...moments.flatMap(({ levelDb }) => levelDb ?? []));
  const floorDb = Math.max(LOWEST_FLOOR_DB, levelDb - FLOOR_BELOW_CONTROL_DB);
  return { sampleRate, captureSize, floorDb, delayMs: Math.max(0, first.fromMs - playedAtMs) };
}

function swingOf(samples: Uint8Array): number {
  return Math.max(...samples) - Math.min(...samples);
}
