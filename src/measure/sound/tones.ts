import { median } from '../statistics.js';
import { lengthOf, type Span } from '../timing/timing-excuse.js';
import type { Moment } from './moments.js';
import { isSamePitch } from './pitch.js';

/** Anything shorter may be the click between two notes, which two or three overlapping captures share. */
const SHORTEST_TONE_MS = 60;
const FEWEST_CAPTURES = 3;
/** A tone that comes back after longer than this is another. */
const LONGEST_BREAK_MS = 150;

export interface Tone extends Span {
  hertz: number;
}

/** `incomplete` is what a part of the expected tones gives, in their order, and so silence too. */
export type ToneMatch = 'right' | 'incomplete' | 'wrong';

/** The steady pitches, in order. */
export function tonesIn(moments: readonly Moment[]): Tone[] {
  const pieces = moments.flatMap(({ sound, hertz }) => (sound && hertz ? { ...sound, hertz } : []));
  const steady = runsOf(pieces, LONGEST_BREAK_MS).filter(
    (run) => run.length >= FEWEST_CAPTURES && lengthOf(joined(run)) >= SHORTEST_TONE_MS,
  );
  return runsOf(steady.flat(), LONGEST_BREAK_MS).map(joined);
}

/** The tones, with neighbours of one pitch as one: a player that a busy machine starves falls silent within a note. */
export function melodyOf(moments: readonly Moment[]): Tone[] {
  return runsOf(tonesIn(moments), Infinity).map(joined);
}

export function matchTones(heard: readonly Tone[], expectedHz: readonly number[]): ToneMatch {
  let next = 0;
  for (const { hertz } of heard) {
    const found = expectedHz.findIndex((expected, index) => index >= next && isSamePitch(hertz, expected));
    if (found < 0) return 'wrong';
    next = found + 1;
  }
  return heard.length === expectedHz.length ? 'right' : 'incomplete';
}

/** The frequency that was the strongest most often. */
export function commonestFrequency(moments: readonly Moment[]): number | undefined {
  const all = moments.flatMap(({ strongestHz }) => strongestHz ?? []);
  const groups = all.map((hertz) => all.filter((other) => isSamePitch(hertz, other)));
  const largest = groups.reduce((a, b) => (b.length > a.length ? b : a), []);
  return largest.length > 0 ? median(largest) : undefined;
}

function runsOf(tones: readonly Tone[], longestBreakMs: number): Tone[][] {
  const runs: Tone[][] = [];
  for (const tone of tones) {
    const run = runs.at(-1);
    // Against the run's middle, as its first capture may hold a part of the note before.
    const goesOn = run && isSamePitch(tone.hertz, run[run.length >> 1]!.hertz);
    if (goesOn && tone.fromMs - run.at(-1)!.toMs <= longestBreakMs) run.push(tone);
    else runs.push([tone]);
  }
  return runs;
}

function joined(run: readonly Tone[]): Tone {
  return { fromMs: run[0]!.fromMs, toMs: run.at(-1)!.toMs, hertz: median(run.map(({ hertz }) => hertz)) };
}
