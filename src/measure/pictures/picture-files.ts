import { createReadStream, mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { errorCode, InputError, messageOf } from '../../support/errors.js';
import { decodeBmp } from './bmp.js';
import type { Picture } from './picture.js';
import { repairPng } from './png-repair.js';

// sharp is loaded on first use, as most workers never touch a picture.

const MOST_PIXELS = 50_000_000;
const MOST_BYTES = 256 * 1024 * 1024;
const FORMATS = 'Give a whole PNG, WebP, TIFF, BMP, GIF or JPEG file';
/** By their first bytes, so that libvips never interprets anything else, such as SVG. */
const SIGNATURES = /^(\x89PNG|\xff\xd8\xff|RIFF....WEBP|II[*+]\0|MM\0[*+]|GIF8)/s;

export interface PictureFile {
  picture: Picture;
  /** Its format has lost detail, as a video codec does. */
  isLossy: boolean;
  /** Carriage returns that a terminal had added were taken out. */
  wasRepaired: boolean;
}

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
  const encoded = repairPng(given);
  const head = encoded.toString('latin1', 0, 12);
  if (head.startsWith('BM')) return { picture: decodeBmp(encoded, checkSize), isLossy: false, wasRepaired: false };
  if (!SIGNATURES.test(head)) throw new Error(`it is ${head ? 'not a picture' : 'empty'}. ${FORMATS}`);
  const damaged = (cause: unknown): never => {
    throw new Error(`it is damaged or cut short (${messageOf(cause).split('\n')[0]}). ${FORMATS}`, { cause });
  };
  const { default: sharp } = await import('sharp');
  const image = sharp(encoded, { autoOrient: true, limitInputPixels: false });
  const { width, height, format, pages = 1, hasProfile } = await image.metadata().catch(damaged);
  checkSize(width, height);
  if (pages > 1) throw new Error(`it holds ${pages} pictures. Save the one to compare in a file of its own`);
  // Left to itself, sharp gives a 16-bit picture that has a profile in Display P3.
  if (hasProfile) image.withIccProfile('srgb', { attach: false });
  const raw = image.toColourspace('srgb').ensureAlpha().raw({ depth: 'uchar' });
  const { data, info } = await raw.toBuffer({ resolveWithObject: true }).catch(damaged);
  return {
    picture: { width: info.width, height: info.height, data },
    isLossy: format === 'jpeg' || (format === 'webp' && isLossyWebp(encoded)),
    wasRepaired: encoded !== given,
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
