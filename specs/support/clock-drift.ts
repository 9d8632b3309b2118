import type { Timing } from 'droidproof';

/** Where a player was in its clip, at a time on the device's clock. */
export interface Anchor {
  mediaMs: number;
  realMs: number;
}

export const STEADY_DRIFT_MS = 100;

/**
 * How far a player's clock has left real time. It follows the audio output, and an emulator's is not steady: up to API 30
 * the emulated sound card paces it, and later it falls behind at every underrun. Such a clock need only keep its pace to
 * within a quarter.
 */
export function driftBetween(first: Anchor, second: Anchor, isSteady: boolean): Timing {
  const spanMs = second.realMs - first.realMs;
  return {
    name: 'The drift from real time, in ms',
    value: Math.abs(second.mediaMs - first.mediaMs - spanMs),
    atMost: isSteady ? STEADY_DRIFT_MS : spanMs / 4,
    gross: spanMs / 2,
    during: { fromMs: first.realMs, toMs: second.realMs },
  };
}
