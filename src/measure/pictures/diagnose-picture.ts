import { blankness, channel, distance, type Pixels } from './pixels.js';

const SAMPLES = 200;
/** An explanation must account for all but this share of the pixels that differ. */
const UNEXPLAINED_SHARE = 0.1;
const LONGEST_SHIFT = 32;
const LONGEST_STRAIGHT_SHIFT = 256;

export interface Mismatch {
  expected: Pixels;
  actual: Pixels;
  levels: number;
  ignored?: Uint8Array;
  /** Absent when the sizes differ. */
  differing?: { pixels: Uint8Array; count: number };
}

/** A fault, and the pixel that it would put at a place; undefined where it could be anything. */
interface Explanation {
  words: string;
  predict(x: number, y: number): number | undefined;
}

/** What went wrong, as in "flipped left to right", if one simple fault explains the picture. */
export function diagnose(mismatch: Mismatch): string | undefined {
  const { expected, actual, ignored, differing } = mismatch;
  const blank = blankness(actual, ignored);
  if (blank && !blankness(expected, ignored)) return `blank (${blank})`;
  const isSideways = actual.width === expected.height && actual.height === expected.width;
  const candidates = [
    ...(differing ? [...flips(expected), ...recolourings(expected)] : []),
    ...(isSideways ? quarterTurns(expected) : []),
    ...(differing ? shifts(expected) : []),
  ];
  const samples = samplesOf(mismatch);
  let best: Explanation | undefined;
  let fewest = samples.length * UNEXPLAINED_SHARE;
  for (const candidate of candidates) {
    const misses = sampleMisses(candidate, mismatch, samples, fewest);
    if (misses < fewest) [best, fewest] = [candidate, misses];
    if (fewest === 0) break;
  }
  return best && holdsEverywhere(best, mismatch) ? best.words : undefined;
}

function moved(
  { width, height, words: pixels }: Pixels,
  words: string,
  sourceX: (x: number, y: number) => number,
  sourceY: (x: number, y: number) => number,
): Explanation {
  return {
    words,
    predict(x, y) {
      const column = sourceX(x, y);
      const row = sourceY(x, y);
      return column >= 0 && column < width && row >= 0 && row < height ? pixels[row * width + column] : undefined;
    },
  };
}

function flips(expected: Pixels): Explanation[] {
  const sameX = (x: number): number => x;
  const sameY = (_: number, y: number): number => y;
  const mirrorX = (x: number): number => expected.width - 1 - x;
  const mirrorY = (_: number, y: number): number => expected.height - 1 - y;
  return [
    moved(expected, 'flipped top to bottom', sameX, mirrorY),
    moved(expected, 'flipped left to right', mirrorX, sameY),
    moved(expected, 'turned by 180 degrees', mirrorX, mirrorY),
  ];
}

function quarterTurns(expected: Pixels): Explanation[] {
  const fromX = (x: number): number => x;
  const fromY = (_: number, y: number): number => y;
  return [
    moved(expected, 'turned 90 degrees clockwise', fromY, (x) => expected.height - 1 - x),
    moved(expected, 'turned 90 degrees anticlockwise', (_, y) => expected.width - 1 - y, fromX),
  ];
}

function recolourings({ width, words }: Pixels): Explanation[] {
  const orders = { 'red and blue': [2, 1, 0], 'red and green': [1, 0, 2], 'green and blue': [0, 2, 1] };
  return Object.entries(orders).map(([names, [red = 0, green = 1, blue = 2]]) => ({
    words: `drawn with ${names} swapped`,
    predict(x, y) {
      const word = words[y * width + x] ?? 0;
      return channel(word, red) | (channel(word, green) << 8) | (channel(word, blue) << 16) | (word & 0xff000000);
    },
  }));
}

/** The shortest first, as a picture of stripes fits many. */
function shifts(expected: Pixels): Explanation[] {
  const range = (limit: number): number[] => Array.from({ length: 2 * limit + 1 }, (_, index) => index - limit);
  const offsets = [
    ...range(LONGEST_SHIFT).flatMap((dx) => range(LONGEST_SHIFT).map((dy) => ({ dx, dy }))),
    ...range(LONGEST_STRAIGHT_SHIFT).map((dx) => ({ dx, dy: 0 })),
    ...range(LONGEST_STRAIGHT_SHIFT).map((dy) => ({ dx: 0, dy })),
  ].filter(({ dx, dy }) => (dx || dy) && Math.abs(dx) < expected.width / 3 && Math.abs(dy) < expected.height / 3);
  return offsets
    .sort((a, b) => a.dx ** 2 + a.dy ** 2 - b.dx ** 2 - b.dy ** 2)
    .map(({ dx, dy }) => {
      const across = dx && `${Math.abs(dx)} px ${dx > 0 ? 'right' : 'left'}`;
      const down = dy && `${Math.abs(dy)} px ${dy > 0 ? 'down' : 'up'}`;
      const words = `shifted ${[across, down].filter(Boolean).join(' and ')}`;
      const sourceX = (x: number): number => x - dx;
      return moved(expected, words, sourceX, (_, y) => y - dy);
    });
}

/** Pixels that differ, spread over all of them. The irrational offset keeps them from lining up in one column. */
function samplesOf({ actual, differing }: Mismatch): number[] {
  const step = Math.max((differing?.count ?? actual.words.length) / SAMPLES, 1);
  const samples: number[] = [];
  const last = differing?.pixels.lastIndexOf(1) ?? actual.words.length - 1;
  for (let index = differing?.pixels.indexOf(1) ?? 0, seen = 0, next = 0; index <= last; index++) {
    if ((differing && !differing.pixels[index]) || seen++ < next) continue;
    samples.push(index);
    next = Math.floor((samples.length + ((samples.length * Math.SQRT2) % 1)) * step);
  }
  return samples;
}

/** An explanation that predicts too few of the samples explains nothing. */
function sampleMisses(candidate: Explanation, { actual, levels }: Mismatch, samples: number[], limit: number): number {
  let [misses, hits] = [0, 0];
  for (const index of samples) {
    const predicted = candidate.predict(index % actual.width, Math.floor(index / actual.width));
    if (predicted === undefined) continue;
    if (distance(predicted, actual.words[index] ?? 0) <= levels) hits++;
    else if (++misses >= limit) break;
  }
  return hits >= samples.length / 5 ? misses : Infinity;
}

function holdsEverywhere(candidate: Explanation, { actual, levels, ignored, differing }: Mismatch): boolean {
  // With nothing to count the differences against, a mostly plain picture would fit any turn.
  let allowed = (differing?.count ?? detailIn(actual, levels)) * UNEXPLAINED_SHARE;
  for (let y = 0, index = 0; y < actual.height; y++) {
    for (let x = 0; x < actual.width; x++, index++) {
      const predicted = candidate.predict(x, y);
      const word = actual.words[index] ?? 0;
      if (predicted === undefined || predicted === word || ignored?.[index]) continue;
      if (distance(predicted, word) > levels && --allowed < 0) return false;
    }
  }
  return true;
}

function detailIn({ words }: Pixels, levels: number): number {
  return words.reduce((count, word) => count + Number(distance(word, words[0] ?? 0) > levels), 0);
}
