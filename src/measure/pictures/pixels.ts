import type { Picture } from './picture.js';

/** What a renderer's rounding may change a channel by, out of 255. */
export const ROUNDING_LEVELS = 3;
const EVEN_BYTES = 0x00ff00ff;
const ALPHA = 0xff << 24;
const TOP_BITS = 0x808080;
const BIT_9 = 0x02000200;
export const ALL_CHANNELS = BIT_9 | (BIT_9 << 1);

/**
 * A picture as one word a pixel, which is what makes comparing quick. It is premultiplied, so that the colour of a
 * transparent pixel does not count. Red is the low byte, as on every platform that the tools run on.
 */
export interface Pixels {
  width: number;
  height: number;
  words: Int32Array;
}

export function requireRgba({ width, height, data }: Picture): void {
  if (width > 0 && height > 0 && data.length === width * height * 4) return;
  throw new RangeError(`A picture of ${width}x${height} with ${data.length} bytes is empty or is not RGBA.`);
}

export function pixelsOf(picture: Picture): Pixels {
  requireRgba(picture);
  const { width, height, data } = picture;
  const words = wordsOf(data);
  if (isOpaque(words)) return { width, height, words };
  const bytes = new Uint8Array(data);
  for (let at = 0; at < bytes.length; at += 4) {
    const alpha = bytes[at + 3] ?? 0;
    if (alpha === 255) continue;
    for (let colour = at; colour < at + 3; colour++) bytes[colour] = ((bytes[colour] ?? 0) * alpha + 127) / 255;
  }
  return { width, height, words: new Int32Array(bytes.buffer) };
}

/** The same memory, unless it is not aligned. */
export function wordsOf(bytes: Uint8Array): Int32Array {
  const { buffer, byteOffset } = bytes.byteOffset % 4 === 0 ? bytes : new Uint8Array(bytes);
  return new Int32Array(buffer, byteOffset, bytes.length / 4);
}

export function isOpaque(words: Int32Array): boolean {
  let common = -1;
  let at = 0;
  for (const end = words.length - 3; at < end; at += 4)
    common &= words[at]! & words[at + 1]! & words[at + 2]! & words[at + 3]!;
  for (; at < words.length; at++) common &= words[at]!;
  return common >>> 24 === 255;
}

/** 0 is red, 1 green, 2 blue and 3 alpha. */
export function channel(word: number, which: number): number {
  return (word >>> (which * 8)) & 255;
}

/** The largest difference in any channel. */
export function distance(a: number, b: number): number {
  return Math.max(
    Math.abs((a & 255) - (b & 255)),
    Math.abs(((a >>> 8) & 255) - ((b >>> 8) & 255)),
    Math.abs(((a >>> 16) & 255) - ((b >>> 16) & 255)),
    Math.abs((a >>> 24) - (b >>> 24)),
  );
}

/**
 * A bit for each channel in which `a` is at most `levels` above `b`, as in ALL_CHANNELS. Two channels are done at a time:
 * each has 16 bits of the word, whose bit 9 survives the subtraction only if the result is not negative.
 */
export function notAbove(a: number, b: number, levels: number): number {
  const bias = (BIT_9 + Math.imul(levels, 0x10001)) | 0;
  const even = (bias + (b & EVEN_BYTES) - (a & EVEN_BYTES)) & BIT_9;
  const odd = (bias + ((b >>> 8) & EVEN_BYTES) - ((a >>> 8) & EVEN_BYTES)) & BIT_9;
  return even | (odd << 1);
}

/** The same as `distance(a, b) <= levels`, and quicker. */
export function isWithin(a: number, b: number, levels: number): boolean {
  return (notAbove(a, b, levels) & notAbove(b, a, levels)) === ALL_CHANNELS;
}

/**
 * A quick pass over RGBA bytes: true if each pair has the same alpha and is within the levels, which must be under 64.
 * That stays so when they are premultiplied.
 */
export function arePlainlyAlike(first: Uint8Array, second: Uint8Array, levels: number): boolean {
  if (Buffer.compare(first, second) === 0) return true;
  const [a, b] = [wordsOf(first), wordsOf(second)];
  for (let at = 0; at < a.length; at = nextInDoubt(a, b, at + 1, levels)) {
    if ((a[at]! ^ b[at]!) & ALPHA || !isWithin(a[at]!, b[at]!, levels)) return false;
  }
  return true;
}

/** Four pixels a turn, as the loop costs more than the test. */
function nextInDoubt(a: Int32Array, b: Int32Array, start: number, levels: number): number {
  const low = Math.imul(levels, 0x010101);
  const high = Math.imul(127 - levels, 0x010101);
  let at = start;
  for (const end = a.length - 3; at < end; at += 4) {
    const first = doubt(a[at]!, b[at]!, low, high) | doubt(a[at + 1]!, b[at + 1]!, low, high);
    const second = doubt(a[at + 2]!, b[at + 2]!, low, high) | doubt(a[at + 3]!, b[at + 3]!, low, high);
    if ((first | second) & (ALPHA | TOP_BITS)) break;
  }
  return at;
}

/** Where a colour's top bits agree, its difference cannot wrap, so one that is too far sets that bit in one of the sums. */
function doubt(a: number, b: number, low: number, high: number): number {
  const difference = (a - b) | 0;
  return (a ^ b) | (difference + low) | (difference + high);
}

/** In words, such as "all black", if every pixel that is not ignored is the same colour. */
export function blankness({ words }: Pixels, ignored?: Uint8Array): string | undefined {
  const first = words[ignored?.indexOf(0) ?? 0] ?? 0;
  for (let index = 0; index < words.length; index++) {
    if (distance(first, words[index] ?? 0) > ROUNDING_LEVELS && !ignored?.[index]) return undefined;
  }
  const names = { transparent: 0, black: 0xff000000, white: 0xffffffff };
  const name = Object.entries(names).find(([, word]) => distance(first, word) <= ROUNDING_LEVELS)?.[0];
  return `all ${name ?? `#${Buffer.from([0, 1, 2].map((which) => channel(first, which))).toString('hex')}`}`;
}
