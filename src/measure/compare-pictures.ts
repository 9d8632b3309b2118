import { InputError } from '../support/errors.js';
import { diagnose } from './diagnose-picture.js';
import { type AreaOptions, ignoredPixels } from './picture-areas.js';
import { type EdgeRule, isBledEdge, isSmoothedEdge } from './picture-edges.js';
import type { Picture, Region } from './picture.js';
import { distance, type Pixels, pixelsOf, ROUNDING_LEVELS } from './pixels.js';

export type PictureKind = 'exact' | 'rendered' | 'video';

interface Allowance {
  /** How far apart two pixels may be in each channel, out of 255. */
  levels: number;
  isEdge?: EdgeRule;
}

const ALLOWANCES: Record<PictureKind, Allowance> = {
  exact: { levels: 0 },
  rendered: { levels: ROUNDING_LEVELS, isEdge: isSmoothedEdge },
  video: { levels: 24, isEdge: isBledEdge },
};

export interface CompareOptions extends AreaOptions {
  /** What made the picture. The default is `rendered`. */
  kind?: PictureKind;
}

export interface Comparison {
  matches: boolean;
  /** In words, for a failure's message. */
  summary: string;
  /** What went wrong, where one simple fault explains it. */
  diagnosis?: string;
  /** 1 for each pixel that differs. It and the counts are absent when the sizes differ. */
  differing?: Uint8Array;
  differingPixels?: number;
  comparedPixels?: number;
  /** Around the pixels that differ. */
  bounds?: Region;
}

/** One pixel beyond the allowance is a difference, so a small change is never averaged away. */
export function comparePictures(expected: Picture, actual: Picture, options: CompareOptions = {}): Comparison {
  const { kind = 'rendered' } = options;
  if (!Object.hasOwn(ALLOWANCES, kind)) throw new InputError(`"${kind}" is no kind. Use exact, rendered or video.`);
  const { width, height } = expected;
  const { levels } = ALLOWANCES[kind];
  const ignored = ignoredPixels(expected, options);
  if (actual.width !== width || actual.height !== height) {
    const diagnosis = diagnose({ expected: pixelsOf(expected), actual: pixelsOf(actual), levels });
    return failure(diagnosis, `its size is ${actual.width}x${actual.height}, not ${width}x${height}`);
  }
  const differing = new Uint8Array(width * height);
  const comparedPixels = differing.length - (ignored?.reduce((sum, flag) => sum + flag, 0) ?? 0);
  const match = { matches: true, summary: 'it matches', differing, differingPixels: 0, comparedPixels };
  if (comparedPixels > 0 && Buffer.compare(expected.data, actual.data) === 0) return match;

  const pair = { expected: pixelsOf(expected), actual: pixelsOf(actual) };
  const count = markDifferences(pair.expected, pair.actual, ALLOWANCES[kind], ignored, differing);
  if (count === 0) return match;
  const bounds = boundsOf(differing, width);
  const where = `${bounds.width}x${bounds.height} at ${bounds.left},${bounds.top}`;
  const diagnosis = diagnose({ ...pair, levels, ignored, differing: { pixels: differing, count } });
  const detail = `${count} of ${comparedPixels} pixels differ, within ${where}`;
  return { ...match, ...failure(diagnosis, detail), differingPixels: count, bounds };
}

/** The expected picture in pale grey, with the pixels that differ in red. */
export function differencePicture({ width, height, data: source }: Picture, differing: Uint8Array): Picture {
  const data = new Uint8Array(source.length).fill(255);
  for (let index = 0, at = 0; index < differing.length; index++, at += 4) {
    const pale = 200 + ((source[at + 1] ?? 0) * (source[at + 3] ?? 0) * 55) / (255 * 255);
    if (!differing[index]) data[at] = pale;
    data[at + 1] = data[at + 2] = differing[index] ? 0 : pale;
  }
  return { width, height, data };
}

function failure(diagnosis: string | undefined, detail: string): Comparison {
  return { matches: false, diagnosis, summary: diagnosis ? `it is ${diagnosis}: ${detail}` : detail };
}

function markDifferences(
  expected: Pixels,
  actual: Pixels,
  { levels, isEdge }: Allowance,
  ignored: Uint8Array | undefined,
  differing: Uint8Array,
): number {
  const { width, words: wanted } = expected;
  const { words: got } = actual;
  let count = 0;
  for (let index = 0; index < differing.length; index++) {
    const a = wanted[index] ?? 0;
    const b = got[index] ?? 0;
    if (a === b || distance(a, b) <= levels || ignored?.[index]) continue;
    if (isEdge?.(expected, actual, index % width, Math.floor(index / width), levels)) continue;
    differing[index] = 1;
    count++;
  }
  return count;
}

function boundsOf(differing: Uint8Array, width: number): Region {
  const top = Math.floor(differing.indexOf(1) / width);
  const bottom = Math.floor(differing.lastIndexOf(1) / width);
  let [left, right] = [width, 0];
  for (let y = top; y <= bottom; y++) {
    const row = differing.subarray(y * width, (y + 1) * width);
    const first = row.indexOf(1);
    if (first >= 0) [left, right] = [Math.min(left, first), Math.max(right, row.lastIndexOf(1))];
  }
  return { left, top, width: right - left + 1, height: bottom - top + 1 };
}
