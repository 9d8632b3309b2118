import type { Span } from '../timing/timing-excuse.js';
import type { SoundCapture } from './captures.js';
import { strongestFrequency } from './pitch.js';

const ZERO = 0x80;
/** Before API 29 samples are rounded down, so the faintest noise shows as one step. */
const NOISE_STEPS = 1;
/** A faint tone stays near zero for a few samples at each crossing, but not for this long. */
const SHORTEST_SILENCE_MS = 2;
const LEAST_PURITY = 0.5;

export interface Acoustics {
  sampleRate: number;
  /** How many samples a capture has. */
  captureSize: number;
  /** What is no louder counts as silence, however far Visualizer has scaled it up. */
  floorDb: number;
}

/** What one capture says. One that only repeats old sound says nothing, and has neither sound nor silences. */
export interface Moment {
  /** When it was taken, which is where it ends. */
  ms: number;
  /** From its first sample of sound to its last. */
  sound?: Span;
  silences: Span[];
  levelDb?: number;
  /** The strongest frequency, if at least half of it is sound. */
  strongestHz?: number;
  /** The same, if that has most of the power. */
  hertz?: number;
}

export function momentOf({ ms, peakDb, samples }: SoundCapture, acoustics: Acoustics): Moment {
  if (!samples) return { ms, silences: [] };
  const { sampleRate, floorDb } = acoustics;
  const size = samples.length || acoustics.captureSize;
  const timeOf = (index: number): number => ms - (1000 * (size - index)) / sampleRate;
  const spanOf = ([from, to]: Run): Span => ({ fromMs: timeOf(from), toMs: timeOf(to) });
  const [first, end] = [samples.findIndex(isSound), samples.findLastIndex(isSound) + 1];
  if (first < 0 || peakDb <= floorDb) return { ms, silences: [spanOf([0, size])] };
  const quiet = quietRuns(samples, (SHORTEST_SILENCE_MS * sampleRate) / 1000);
  const isMostlySound = quiet.reduce((count, [from, to]) => count + to - from, 0) <= size / 2;
  const peak = isMostlySound ? strongestFrequency(samples.subarray(first, end), sampleRate) : undefined;
  return {
    ms,
    sound: spanOf([first, end]),
    silences: quiet.map(spanOf),
    levelDb: Math.min(0, peakDb),
    strongestHz: peak?.hertz,
    hertz: peak && peak.purity >= LEAST_PURITY ? peak.hertz : undefined,
  };
}

type Run = [from: number, to: number];

function isSound(sample: number): boolean {
  return Math.abs(sample - ZERO) > NOISE_STEPS;
}

function quietRuns(samples: Uint8Array, shortest: number): Run[] {
  const runs: Run[] = [];
  for (let from = 0, at = 0; at <= samples.length; at++) {
    if (at < samples.length && !isSound(samples[at]!)) continue;
    if (at - from >= shortest) runs.push([from, at]);
    from = at + 1;
  }
  return runs;
}

/** The longest silence that was seen within the span. Time in which nothing was captured adds to none on its own. */
export function longestSilenceMs(moments: readonly Moment[], { fromMs, toMs }: Span): number {
  let longest = 0;
  /** When the silence began that the last capture ended in. */
  let since: number | undefined;
  for (const { ms, sound, silences } of moments) {
    if (!sound && silences.length === 0) continue;
    const carried = since;
    since = undefined;
    for (const silence of silences) {
      const isAtStart = !sound || silence.toMs <= sound.fromMs;
      const began = isAtStart ? Math.min(carried ?? Infinity, silence.fromMs) : silence.fromMs;
      longest = Math.max(longest, Math.min(silence.toMs, toMs) - Math.max(began, fromMs));
      if (silence.toMs >= ms) since = began;
    }
  }
  return longest;
}

/** The stretches of at least that length in which the recorder was kept from taking a capture. */
export function blindSpans(moments: readonly Moment[], shortestMs: number): Span[] {
  return moments
    .slice(1)
    .map(({ ms }, index) => ({ fromMs: moments[index]!.ms, toMs: ms }))
    .filter(({ fromMs, toMs }) => toMs - fromMs >= shortestMs);
}
