import { paintPicture, type Picture } from './picture.js';
import { isOpaque, wordsOf } from './pixels.js';

/** Width, height and format. API 27 added the colour space. */
const [OLD_HEADER_BYTES, HEADER_BYTES] = [12, 16];
/** After unknown and sRGB. */
const DISPLAY_P3 = 2;
const LONGEST_SIDE = 16_384;

interface PixelFormat {
  bytes: number;
  /** Red, green and blue, in a little-endian word. */
  masks: number[];
}

const RGBA: PixelFormat = { bytes: 4, masks: [0xff, 0xff00, 0xff0000] };
/** By Android's numbers: RGBA_8888, RGBX_8888, RGB_888, RGB_565, BGRA_8888 and RGBA_1010102. */
const FORMATS: Partial<Record<number, PixelFormat>> = {
  1: RGBA,
  2: RGBA,
  3: { bytes: 3, masks: RGBA.masks },
  4: { bytes: 2, masks: [0xf800, 0x7e0, 0x1f] },
  5: { bytes: 4, masks: [0xff0000, 0xff00, 0xff] },
  43: { bytes: 4, masks: [0x3ff, 0xffc00, 0x3ff00000] },
};

/** What `screencap` writes without `-p`. */
export interface RawScreencap {
  width: number;
  height: number;
  format: PixelFormat;
  isRgba: boolean;
  isDisplayP3: boolean;
  pixels: Buffer;
}

/** The output has no signature, so this only says that it starts as a capture would. */
export function rawHeaderOf(raw: Buffer): { width: number; height: number; format?: PixelFormat } | undefined {
  if (raw.length < HEADER_BYTES) return undefined;
  const [width, height, format] = [raw.readUInt32LE(0), raw.readUInt32LE(4), raw.readUInt32LE(8)];
  const isPlausible = [width, height].every((side) => side > 0 && side <= LONGEST_SIDE) && format > 0 && format < 256;
  return isPlausible ? { width, height, format: FORMATS[format] } : undefined;
}

/** Nothing unless it is whole. Only its length tells which header it has. */
export function readRawScreencap(raw: Buffer): RawScreencap | undefined {
  const { width = 0, height = 0, format } = rawHeaderOf(raw) ?? {};
  if (!format) return undefined;
  const headerBytes = raw.length - width * height * format.bytes;
  const colourSpace = headerBytes === HEADER_BYTES ? raw.readUInt32LE(OLD_HEADER_BYTES) : 0;
  if (![OLD_HEADER_BYTES, HEADER_BYTES].includes(headerBytes) || colourSpace > DISPLAY_P3) return undefined;
  const pixels = raw.subarray(headerBytes);
  return { width, height, format, isRgba: format === RGBA, isDisplayP3: colourSpace === DISPLAY_P3, pixels };
}

/** In the capture's own colour space, and opaque, as a display is whatever its buffer holds. RGBA is not copied. */
export function pictureOfRaw({ width, height, format, isRgba, pixels }: RawScreencap): Picture {
  if (isRgba) {
    if (!isOpaque(wordsOf(pixels))) for (let alpha = 3; alpha < pixels.length; alpha += 4) pixels[alpha] = 255;
    return { width, height, data: pixels };
  }
  return paintPicture(width, height, (x, y) => {
    const word = pixels.readUIntLE((y * width + x) * format.bytes, format.bytes);
    return format.masks.reduce((argb, mask) => (argb << 8) | Math.round(((word & mask) * 255) / mask), 255);
  });
}
