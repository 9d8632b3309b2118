import { ALL_CHANNELS, channel, distance, notAbove, type Pixels } from './pixels.js';

// Whether a pixel that differs is only what smoothing or a codec does to an edge.

/** Colour at half the resolution, smoothed again on the way back, reaches this far. */
const VIDEO_BLEED = 2;
/** No rule looks further from a pixel than this. */
export const EDGE_REACH = VIDEO_BLEED;

type Component = (word: number) => number;

const red: Component = (word) => channel(word, 0);
const green: Component = (word) => channel(word, 1);
const blue: Component = (word) => channel(word, 2);
const alpha: Component = (word) => channel(word, 3);
const luma: Component = (word) => 0.299 * red(word) + 0.587 * green(word) + 0.114 * blue(word);
const RGBA = [red, green, blue, alpha];
const LUMA = [luma, alpha];
const YUV: Component[] = [...LUMA, (word) => blue(word) - luma(word), (word) => red(word) - luma(word)];

export type EdgeRule = (expected: Pixels, actual: Pixels, x: number, y: number, levels: number) => boolean;

export const isSmoothedEdge: EdgeRule = (expected, actual, x, y, levels) =>
  !isFlat(expected, x, y) &&
  !isFlat(actual, x, y) &&
  liesAmongInRgba(actual, expected, x, y, 1, levels) &&
  liesAmongInRgba(expected, actual, x, y, 1, levels) &&
  (isBlend(actual, x, y, levels) || isBlend(expected, x, y, levels));

/** A codec keeps each pixel's brightness and mixes its colour with its neighbours', so a thin line only fades. */
export const isBledEdge: EdgeRule = (expected, actual, x, y, levels) =>
  (liesAmongInRgba(actual, expected, x, y, VIDEO_BLEED, levels) &&
    liesAmongInRgba(expected, actual, x, y, VIDEO_BLEED, levels)) ||
  (isNearEdge(expected, x, y, levels) &&
    liesAmong(actual, expected, x, y, VIDEO_BLEED, levels, YUV) &&
    liesAmong(expected, actual, x, y, VIDEO_BLEED, levels, LUMA));

/** Whether a pixel equals all eight neighbours. Nothing else lies among those, and this is far quicker to see. */
function isFlat({ width, height, words }: Pixels, x: number, y: number): boolean {
  if (x === 0 || y === 0 || x === width - 1 || y === height - 1) return false;
  const at = y * width + x;
  const own = words[at]!;
  return isRunOf(own, words, at) && isRunOf(own, words, at - width) && isRunOf(own, words, at + width);
}

function isRunOf(word: number, words: Int32Array, middle: number): boolean {
  return words[middle - 1] === word && words[middle] === word && words[middle + 1] === word;
}

/** Whether a pixel could be a mixture of the pixels around the same place in the other picture. */
function liesAmong(
  picture: Pixels,
  { width, height, words }: Pixels,
  x: number,
  y: number,
  radius: number,
  levels: number,
  components: Component[],
): boolean {
  const own = picture.words[y * width + x] ?? 0;
  const right = Math.min(x + radius, width - 1);
  const bottom = Math.min(y + radius, height - 1);
  for (const component of components) {
    const value = component(own);
    let hasLower = false;
    let hasHigher = false;
    let previous = NaN;
    for (let row = Math.max(y - radius, 0); row <= bottom && !(hasLower && hasHigher); row++) {
      for (let column = Math.max(x - radius, 0); column <= right; column++) {
        const word = words[row * width + column] ?? 0;
        if (word === previous) continue;
        previous = word;
        const difference = component(word) - value;
        hasLower ||= difference <= levels;
        hasHigher ||= difference >= -levels;
      }
    }
    if (!(hasLower && hasHigher)) return false;
  }
  return true;
}

/** The same for red, green, blue and alpha, all at once. It decides most pixels, so it has to be quick. */
function liesAmongInRgba(
  picture: Pixels,
  other: Pixels,
  x: number,
  y: number,
  radius: number,
  levels: number,
): boolean {
  const { width, height, words } = other;
  const own = picture.words[y * width + x] ?? 0;
  let previous = words[y * width + x]!;
  let hasLower = notAbove(previous, own, levels);
  let hasHigher = notAbove(own, previous, levels);
  const left = Math.max(x - radius, 0);
  const right = Math.min(x + radius, width - 1);
  const bottom = Math.min(y + radius, height - 1);
  for (let row = Math.max(y - radius, 0); row <= bottom; row++) {
    for (let index = row * width + left; index <= row * width + right; index++) {
      const word = words[index]!;
      if (word === previous) continue;
      previous = word;
      hasLower |= notAbove(word, own, levels);
      hasHigher |= notAbove(own, word, levels);
    }
  }
  return (hasLower & hasHigher) === ALL_CHANNELS;
}

function isNearEdge({ width, height, words }: Pixels, x: number, y: number, levels: number): boolean {
  const own = words[y * width + x] ?? 0;
  for (let row = Math.max(y - VIDEO_BLEED, 0); row <= Math.min(y + VIDEO_BLEED, height - 1); row++) {
    for (let column = Math.max(x - VIDEO_BLEED, 0); column <= Math.min(x + VIDEO_BLEED, width - 1); column++) {
      const word = words[row * width + column] ?? 0;
      if (word !== own && distance(own, word) > levels) return true;
    }
  }
  return false;
}

/**
 * A smoothed pixel lies between its neighbours in some channel, which a thin hard line does not. It resembles at most
 * its two neighbours along the edge; one on a hard edge resembles three or more.
 */
function isBlend(picture: Pixels, x: number, y: number, levels: number): boolean {
  const { width, height, words } = picture;
  const own = words[y * width + x] ?? 0;
  let others = -1;
  for (let row = Math.max(y - 1, 0); row <= Math.min(y + 1, height - 1); row++) {
    for (let column = Math.max(x - 1, 0); column <= Math.min(x + 1, width - 1); column++) {
      if (distance(own, words[row * width + column] ?? 0) <= levels) others++;
    }
  }
  // An allowance of -1 asks for a neighbour that is strictly lower and one that is strictly higher.
  return others < 3 && RGBA.some((component) => liesAmong(picture, picture, x, y, 1, -1, [component]));
}
