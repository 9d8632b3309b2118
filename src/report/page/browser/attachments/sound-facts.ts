// What the page says of a recording. It describes, and the check judges. The points are in order of time.

import { isSamePitch } from '../../../../measure/sound/pitch.js';
import type { ExpectedNote, SoundPoint, SoundTimeline } from '../../../../measure/sound/sound-timeline.js';
import { count, number } from '../format.js';

const NOTE_NAMES = ['C', 'C♯', 'D', 'D♯', 'E', 'F', 'F♯', 'G', 'G♯', 'A', 'A♯', 'B'];
/** In semitones. A test tone such as 1,000 Hz is no note. */
const IN_TUNE = 0.15;

/** A time in which the sound stayed the same: silent, without a pitch, or at one pitch. */
export interface Stretch extends Omit<SoundPoint, 'ms'> {
  fromMs: number;
  toMs: number;
}

export interface HeardNote extends ExpectedNote {
  /** The middle pitch while it was due. */
  heardHertz?: number;
  isHeard: boolean;
}

/** As MIDI counts, so middle C is 60. */
export function semitoneOf(hertz: number): number {
  return 69 + 12 * Math.log2(hertz / 440);
}

export function pitchName(hertz: number): string {
  const nearest = Math.round(semitoneOf(hertz));
  const name = Math.abs(semitoneOf(hertz) - nearest) <= IN_TUNE && NOTE_NAMES[nearest % 12];
  return `${name ? `${name}${Math.floor(nearest / 12) - 1}, ` : ''}${number(hertz)} Hz`;
}

export function isSilent({ levelDb, hertz }: Omit<SoundPoint, 'ms'>): boolean {
  return levelDb === undefined && hertz === undefined;
}

export function soundName(sound: Omit<SoundPoint, 'ms'>): string {
  if (sound.hertz !== undefined) return pitchName(sound.hertz);
  return isSilent(sound) ? 'silence' : 'no clear pitch';
}

export function stretchesOf(points: readonly SoundPoint[]): Stretch[] {
  const isLike = (a: SoundPoint, b: SoundPoint): boolean =>
    a.hertz && b.hertz ? isSamePitch(a.hertz, b.hertz) : a.hertz === b.hertz && isSilent(a) === isSilent(b);
  const runs: [SoundPoint, ...SoundPoint[]][] = [];
  for (const point of points) {
    const run = runs.at(-1);
    if (run && isLike(run[0], point)) run.push(point);
    else runs.push([point]);
  }
  return runs.map((run, index) => ({
    fromMs: run[0].ms,
    toMs: (runs[index + 1]?.[0] ?? run.at(-1) ?? run[0]).ms,
    levelDb: middleOf(run, 'levelDb'),
    hertz: middleOf(run, 'hertz'),
  }));
}

export function heardNotes({ points, notes = [] }: SoundTimeline): HeardNote[] {
  return notes.map((note) => {
    const during = points.slice(firstFrom(points, note.fromMs), firstFrom(points, note.toMs));
    const heardHertz = middleOf(during, 'hertz');
    return { ...note, heardHertz, isHeard: heardHertz !== undefined && isSamePitch(heardHertz, note.hertz) };
  });
}

/** In a few words: the expected notes that were heard or, with none expected, the longest sound. */
export function gistOf(stretches: readonly Stretch[], notes: readonly HeardNote[]): string {
  if (stretches.every(isSilent)) return 'silence';
  const heard = notes.filter(({ isHeard }) => isHeard).length;
  if (notes.length > 0) return `${number(heard)} of ${count(notes.length, 'expected note')} heard`;
  const [longest] = longestPitched(stretches);
  return longest ? `longest at ${soundName(longest)}` : 'no clear pitch';
}

export function longestPitched(stretches: readonly Stretch[]): Stretch[] {
  return stretches.filter(({ hertz }) => hertz).sort((a, b) => b.toMs - b.fromMs - (a.toMs - a.fromMs));
}

/** From the first of its points, notes and marks to the last. */
export function extentOf({ points, notes = [], marks = [] }: SoundTimeline): { fromMs: number; toMs: number } {
  const times = [...[...points, ...marks].map(({ ms }) => ms), ...notes.flatMap(({ fromMs, toMs }) => [fromMs, toMs])];
  return { fromMs: times.reduce((a, b) => Math.min(a, b)), toMs: times.reduce((a, b) => Math.max(a, b)) };
}

function middleOf(points: readonly SoundPoint[], field: 'levelDb' | 'hertz'): number | undefined {
  const values = points.flatMap((point) => point[field] ?? []).sort((a, b) => a - b);
  return values[values.length >> 1];
}

/** The position of the first point at that time or later. */
function firstFrom(points: readonly SoundPoint[], ms: number): number {
  let [low, high] = [0, points.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((points[middle]?.ms ?? Infinity) < ms) low = middle + 1;
    else high = middle;
  }
  return low;
}
