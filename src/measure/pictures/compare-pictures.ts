import { InputError } from '../../support/errors.js';
import { diagnose } from './diagnose-picture.js';
import { type AreaOptions, ignoredPixels } from './picture-areas.js';
import { EDGE_REACH, type EdgeRule, isBledEdge, isSmoothedEdge } from './picture-edges.js';
import type { Picture, Region } from './picture.js';
import { arePlainlyAlike, isWithin, type Pixels, pixelsOf, requireRgba, ROUNDING_LEVELS } from './pixels.js';

export type PictureKind = 'exact' | 'rendered' | 'video';

const ROWS_AT_A_TIME = 32;

interface Rows {
  from: number;
  to: number;
}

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
    const pair = { expected: pixelsOf(expected), actual: pixelsOf(actual) };
    return failure(
      () => diagnose({ ...pair, levels }),
      `its size is ${actual.width}x${actual.height}, not ${width}x${height}`,
    );
  }
  for (const picture of [expected, actual]) requireRgba(picture);
  const comparedPixels = width * height - (ignored?.reduce((sum, flag) => sum + flag, 0) ?? 0);
  const found = findDifferences(expected, actual, ALLOWANCES[kind], ignored);
  if (!found) return match(width * height, comparedPixels);

  const { pixels: differing, count } = found;
  const bounds = boundsOf(differing, width);
  const detail = `${count} of ${comparedPixels} pixels differ, within ${bounds.width}x${bounds.height} at ${bounds.left},${bounds.top}`;
  const mismatch = { levels, ignored, differing: found };
  const explain = (): string | undefined =>
    diagnose({ expected: pixelsOf(expected), actual: pixelsOf(actual), ...mismatch });
  return Object.assign(failure(explain, detail), { differing, differingPixels: count, comparedPixels, bounds });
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

/** Its megabytes of zeros are made only for a caller that reads them. */
function match(pixels: number, comparedPixels: number): Comparison {
  let none: Uint8Array | undefined;
  return {
    matches: true,
    summary: 'it matches',
    get differing() {
      return (none ??= new Uint8Array(pixels));
    },
    differingPixels: 0,
    comparedPixels,
  };
}

/** The diagnosis is made when it is first read: a matcher that waits for a picture reads only the last. */
function failure(explain: () => string | undefined, detail: string): Comparison {
  let found: { diagnosis?: string } | undefined;
  return {
    matches: false,
    get diagnosis() {
      return (found ??= { diagnosis: explain() }).diagnosis;
    },
    get summary() {
      return this.diagnosis ? `it is ${this.diagnosis}: ${detail}` : detail;
    },
  };
}

/** A band of rows at a time, so that only those which a quick pass cannot clear get a closer look. */
function findDifferences(
  expected: Picture,
  actual: Picture,
  allowance: Allowance,
  ignored: Uint8Array | undefined,
): { pixels: Uint8Array; count: number } | undefined {
  if (Buffer.compare(expected.data, actual.data) === 0) return undefined;
  const { width, height } = expected;
  let pixels: Uint8Array | undefined;
  let count = 0;
  for (let from = 0; from < height; from += ROWS_AT_A_TIME) {
    const band = { from, to: Math.min(from + ROWS_AT_A_TIME, height) };
    if (arePlainlyAlike(rowsOf(expected, band).data, rowsOf(actual, band).data, allowance.levels)) continue;
    // An edge rule looks at the rows beside the band, too.
    const around = { from: Math.max(from - EDGE_REACH, 0), to: Math.min(band.to + EDGE_REACH, height) };
    const part = (flags: Uint8Array): Uint8Array => flags.subarray(around.from * width);
    pixels ??= new Uint8Array(width * height);
    count += markDifferences(
      pixelsOf(rowsOf(expected, around)),
      pixelsOf(rowsOf(actual, around)),
      { from: from - around.from, to: band.to - around.from },
      allowance,
      ignored && part(ignored),
      part(pixels),
    );
  }
  return pixels && count > 0 ? { pixels, count } : undefined;
}

function rowsOf({ width, data }: Picture, { from, to }: Rows): Picture {
  return { width, height: to - from, data: data.subarray(from * width * 4, to * width * 4) };
}

function markDifferences(
  expected: Pixels,
  actual: Pixels,
  { from, to }: Rows,
  { levels, isEdge }: Allowance,
  ignored: Uint8Array | undefined,
  differing: Uint8Array,
): number {
  const { width, words: wanted } = expected;
  const { words: got } = actual;
  let count = 0;
  for (let y = from, index = from * width; y < to; y++) {
    for (let x = 0; x < width; x++, index++) {
      const a = wanted[index]!;
      const b = got[index]!;
      if (a === b || isWithin(a, b, levels) || ignored?.[index] || isEdge?.(expected, actual, x, y, levels)) continue;
      differing[index] = 1;
      count++;
    }
  }
  return count;
}

function boundsOf(flags: Uint8Array, width: number): Region {
  // A Buffer searches natively, many times quicker than its base class.
  const differing = Buffer.from(flags.buffer);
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
