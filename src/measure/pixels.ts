import type { Picture } from './picture.js';

/** What a renderer's rounding may change a channel by, out of 255. */
export const ROUNDING_LEVELS = 3;

/**
 * A picture as one word a pixel, which is what makes comparing quick. It is premultiplied, so that the colour of a
 * transparent pixel does not count. Red is the low byte, as on every platform that the tools run on.
 */
export interface Pixels {
  width: number;
  height: number;
  words: Int32Array;
}

export function pixelsOf({ width, height, data }: Picture): Pixels {
  if (!(width > 0 && height > 0) || data.length !== width * height * 4) {
    throw new RangeError(`A picture of ${width}x${height} with ${data.length} bytes is empty or is not RGBA.`);
  }
  const shared = data.byteOffset % 4 === 0 ? new Int32Array(data.buffer, data.byteOffset, width * height) : undefined;
  if (shared && isOpaque(shared)) return { width, height, words: shared };
  const bytes = new Uint8Array(data);
  for (let at = 0; at < bytes.length; at += 4) {
    const alpha = bytes[at + 3] ?? 0;
    if (alpha === 255) continue;
    for (let colour = at; colour < at + 3; colour++) bytes[colour] = ((bytes[colour] ?? 0) * alpha + 127) / 255;
  }
  return { width, height, words: new Int32Array(bytes.buffer) };
}

function isOpaque(words: Int32Array): boolean {
  let common = -1;
  for (let index = 0; index < words.length; index++) common &= words[index] ?? 0;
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
