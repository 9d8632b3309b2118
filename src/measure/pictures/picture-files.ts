import { createReadStream, mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { errorCode, InputError, messageOf } from '../../support/errors.js';
import { kindOfFile } from '../../support/file-kind.js';
import { decodeBmp } from './bmp.js';
import { repairCapture, type RepairedCapture } from './capture-repair.js';
import { type ColourSpace, contains, convertPicture, DISPLAY_P3, SRGB } from './colour-spaces.js';
import { spaceOfProfile } from './icc-profile.js';
import type { Picture } from './picture.js';
import { pictureOfRaw, type RawScreencap, readRawScreencap } from './raw-screencap.js';

// sharp is loaded on first use, as most workers never touch a picture.

const MOST_PIXELS = 50_000_000;
const MOST_BYTES = 256 * 1024 * 1024;
const FORMATS = 'Give a whole PNG, WebP, TIFF, BMP, GIF or JPEG file, or screencap’s raw output';
/** By their first bytes, so that libvips never interprets anything else, such as SVG. */
const SIGNATURES = /^(\x89PNG|\xff\xd8\xff|RIFF....WEBP|II[*+]\0|MM\0[*+]|GIF8)/s;

interface Decoded {
  /** In sRGB, to which wider colours are clipped. */
  picture: Picture;
  /** The pixels as they are stored, if their space has colours that sRGB lacks. */
  wide?: { space: ColourSpace; read(): Promise<Picture> };
  /** Its profile is of a kind that can only be applied by clipping. */
  mayBeClipped?: boolean;
  /** Its format has lost detail, as a video codec does. */
  isLossy: boolean;
}

export type PictureFile = Decoded & Omit<RepairedCapture, 'bytes'>;

export async function decodePicture(encoded: Buffer): Promise<Picture> {
  return (await decodeFile(encoded)).picture;
}

export async function readPicture(path: string): Promise<PictureFile> {
  try {
    const pieces: Buffer[] = [];
    for await (const piece of createReadStream(path, { end: MOST_BYTES, highWaterMark: 2 ** 20 })) {
      pieces.push(piece as Buffer);
    }
    const encoded = Buffer.concat(pieces);
    if (encoded.length > MOST_BYTES) throw new Error('it is over the limit of 256 MiB. Save it as PNG');
    return await decodeFile(encoded);
  } catch (cause) {
    const remedy = errorCode(cause) ? ` ${FORMATS}.` : '';
    throw new InputError(`Cannot read ${path}: ${messageOf(cause)}.${remedy}`, { cause });
  }
}

export async function encodePng({ width, height, data }: Picture): Promise<Buffer> {
  const { default: sharp } = await import('sharp');
  return sharp(data, { raw: { width, height, channels: 4 } })
    .png()
    .toBuffer();
}

/** To where the user asked for it. */
export function savePng(path: string, png: Buffer): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, png);
  } catch (cause) {
    throw new InputError(`Cannot write ${path}: ${messageOf(cause)}. Give --out a file that can be written.`, {
      cause,
    });
  }
}

async function decodeFile(given: Buffer): Promise<PictureFile> {
  const { bytes, ...repairs } = repairCapture(given);
  return { ...(await decode(bytes)), ...repairs };
}

async function decode(bytes: Buffer): Promise<Decoded> {
  const head = bytes.toString('latin1', 0, 12);
  const raw = readRawScreencap(bytes);
  if (raw) return decodeRaw(raw);
  if (head.startsWith('BM')) return { picture: decodeBmp(bytes, checkSize), isLossy: false };
  if (SIGNATURES.test(head)) return decodeWithSharp(bytes);
  const kind = kindOfFile(bytes);
  const what = kind ? `${kind.name}, and not a picture that can be compared` : head ? 'not a picture' : 'empty';
  throw new Error(`it is ${what}. ${kind?.remedy ?? FORMATS}`);
}

function decodeRaw(raw: RawScreencap): Decoded {
  checkSize(raw.width, raw.height);
  const stored = pictureOfRaw(raw);
  if (!raw.isDisplayP3) return { picture: stored, isLossy: false };
  const wide = { space: DISPLAY_P3, read: () => Promise.resolve(stored) };
  return { picture: convertPicture(stored, DISPLAY_P3, SRGB), wide, isLossy: false };
}

async function decodeWithSharp(encoded: Buffer): Promise<Decoded> {
  const damaged = (cause: unknown): never => {
    throw new Error(`it is damaged or cut short (${messageOf(cause).split('\n')[0]}). ${FORMATS}`, { cause });
  };
  const { default: sharp } = await import('sharp');
  const open = (ignoreIcc = false) => sharp(encoded, { autoOrient: true, limitInputPixels: false, ignoreIcc });
  const read = async (image: ReturnType<typeof open>): Promise<Picture> => {
    const raw = image.toColourspace('srgb').ensureAlpha().raw({ depth: 'uchar' });
    const { data, info } = await raw.toBuffer({ resolveWithObject: true }).catch(damaged);
    return { width: info.width, height: info.height, data };
  };
  const image = open();
  const { width, height, format, pages = 1, icc, channels } = await image.metadata().catch(damaged);
  checkSize(width, height);
  if (pages > 1) throw new Error(`it holds ${pages} pictures. Save the one to compare in a file of its own`);
  // Left to itself, sharp gives a 16-bit picture that has a profile in Display P3.
  if (icc) image.withIccProfile('srgb', { attach: false });
  const space = icc && spaceOfProfile(icc);
  return {
    picture: await read(image),
    wide: space && !contains(SRGB, space) ? { space, read: () => read(open(true)) } : undefined,
    mayBeClipped: icc && !space && channels >= 3,
    isLossy: format === 'jpeg' || (format === 'webp' && isLossyWebp(encoded)),
  };
}

function checkSize(width: number, height: number): void {
  if (width * height <= MOST_PIXELS) return;
  throw new Error(`at ${width}x${height} it is over the limit of 50 million pixels. Crop it or scale it down`);
}

function isLossyWebp(file: Buffer): boolean {
  for (let at = 12; at + 8 <= file.length; at += 8 + Math.ceil(file.readUInt32LE(at + 4) / 2) * 2) {
    if (file.toString('latin1', at, at + 4) === 'VP8 ') return true;
  }
  return false;
}
