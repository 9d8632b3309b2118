import { nanosToMs } from '../probe-rows.js';

const HEADER_BYTES = 16;
const NOTHING_NEW = -1;

/** What Visualizer gave at one time: the latest sound up to then. */
export interface SoundCapture {
  ms: number;
  /** The peak of about the last half second, in decibels from full scale, after the device's volume. */
  peakDb: number;
  /** Unsigned, and scaled up to fill their 8 bits. Empty for silence, and absent if it was the last sound again. */
  samples?: Uint8Array;
}

/** From `SoundRecorder.take()`. */
export function parseSoundCaptures(bytes: Buffer): SoundCapture[] {
  const captures: SoundCapture[] = [];
  for (let at = 0; at < bytes.length;) {
    const length = at + HEADER_BYTES <= bytes.length ? bytes.readInt32BE(at + 12) : NaN;
    const end = at + HEADER_BYTES + Math.max(0, length);
    if (!(length >= NOTHING_NEW && end <= bytes.length)) throw new Error(`The recording is damaged at byte ${at}.`);
    captures.push({
      ms: nanosToMs(bytes.readBigInt64BE(at)),
      peakDb: bytes.readInt32BE(at + 8) / 100,
      samples: length === NOTHING_NEW ? undefined : bytes.subarray(at + HEADER_BYTES, end),
    });
    at = end;
  }
  return captures;
}
