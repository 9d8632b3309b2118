import type { Picture, Region } from './picture.js';

/**
 * How far apart two pixels may be, in levels out of 255, and how far an edge may bleed, in pixels. A renderer rounds and
 * smooths edges; a codec also keeps colour at half the resolution.
 */
const ALLOWANCES = {
  exact: { levels: 0, bleed: 0 },
  rendered: { levels: 3, bleed: 1 },
  video: { levels: 24, bleed: 2 },
} as const;

export interface CompareOptions {
  /** What made the picture. The default is `rendered`. */
  kind?: keyof typeof ALLOWANCES;
}

export interface Comparison {
  matches: boolean;
  /** In words, for a failure's message. */
  summary: string;
  /** 1 for each pixel that differs; absent when the sizes do. */
  differing?: Uint8Array;
}

export function comparePictures(
  expected: Picture,
  actual: Picture,
  { kind = 'rendered' }: CompareOptions = {},
): Comparison {
  const { width, height } = expected;
  if (actual.width !== width || actual.height !== height) {
    return { matches: false, summary: `its size is ${actual.width}x${actual.height}, not ${width}x${height}` };
  }
  const { levels, bleed } = ALLOWANCES[kind];
  const differing = new Uint8Array(width * height);
  let count = 0;
  for (let index = 0; index < differing.length; index++) {
    if (distance(expected, index, actual, index) <= levels) continue;
    const [x, y] = [index % width, Math.floor(index / width)];
    const isEdge =
      bleed > 0 &&
      liesAmongNeighbours(actual, expected, x, y, bleed, levels) &&
      liesAmongNeighbours(expected, actual, x, y, bleed, levels) &&
      (kind === 'video' || isBlend(actual, x, y, levels) || isBlend(expected, x, y, levels));
    if (isEdge) continue;
    differing[index] = 1;
    count++;
  }
  if (count === 0) return { matches: true, summary: 'it matches', differing };
  const area = boundsOf(differing, width);
  const where = `${area.width}x${area.height} at ${area.left},${area.top}`;
  const blank = isBlank(actual) && !isBlank(expected) ? 'it is blank: ' : '';
  return {
    matches: false,
    summary: `${blank}${count} of ${differing.length} pixels differ, within ${where}`,
    differing,
  };
}

/** The expected picture in pale grey, with the pixels that differ in red. */
export function differencePicture({ width, height, data: source }: Picture, differing: Uint8Array): Picture {
  const data = new Uint8Array(source.length);
  differing.forEach((differs, index) => {
    const pale = 200 + (channel(source, index, 1) * 55) / 255;
    data.set(differs ? [255, 0, 0, 255] : [pale, pale, pale, 255], index * 4);
  });
  return { width, height, data };
}

function isBlank(picture: Picture): boolean {
  for (let index = 1; index < picture.width * picture.height; index++) {
    if (distance(picture, 0, picture, index) > ALLOWANCES.rendered.levels) return false;
  }
  return true;
}

/** Premultiplied, so that the colour of a transparent pixel does not count. */
function channel(data: Uint8Array, index: number, which: number): number {
  const alpha = data[index * 4 + 3] ?? 0;
  return which === 3 ? alpha : ((data[index * 4 + which] ?? 0) * alpha) / 255;
}

function distance(a: Picture, indexA: number, b: Picture, indexB: number): number {
  let largest = 0;
  for (let which = 0; which < 4; which++) {
    largest = Math.max(largest, Math.abs(channel(a.data, indexA, which) - channel(b.data, indexB, which)));
  }
  return largest;
}

function neighbours({ width, height }: Picture, x: number, y: number, radius: number): number[] {
  const indices: number[] = [];
  for (let row = Math.max(y - radius, 0); row <= Math.min(y + radius, height - 1); row++) {
    for (let column = Math.max(x - radius, 0); column <= Math.min(x + radius, width - 1); column++) {
      indices.push(row * width + column);
    }
  }
  return indices;
}

/** Whether a pixel could be a mixture of the pixels around the same place in the other picture. */
function liesAmongNeighbours(
  picture: Picture,
  other: Picture,
  x: number,
  y: number,
  radius: number,
  levels: number,
): boolean {
  const around = neighbours(other, x, y, radius);
  return [0, 1, 2, 3].every((which) => {
    const value = channel(picture.data, y * picture.width + x, which);
    const values = around.map((index) => channel(other.data, index, which));
    return value >= Math.min(...values) - levels && value <= Math.max(...values) + levels;
  });
}

/** A smoothed pixel resembles at most its two neighbours along the edge; one on a hard edge, three or more. */
function isBlend(picture: Picture, x: number, y: number, levels: number): boolean {
  const around = neighbours(picture, x, y, 1);
  const alike = around.filter((index) => distance(picture, index, picture, y * picture.width + x) <= levels);
  return alike.length - 1 < 3;
}

function boundsOf(differing: Uint8Array, width: number): Region {
  let [left, right] = [width, 0];
  differing.forEach((differs, index) => {
    if (differs) [left, right] = [Math.min(left, index % width), Math.max(right, index % width)];
  });
  const [top, bottom] = [Math.floor(differing.indexOf(1) / width), Math.floor(differing.lastIndexOf(1) / width)];
  return { left, top, width: right - left + 1, height: bottom - top + 1 };
}
