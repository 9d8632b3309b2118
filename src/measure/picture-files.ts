import type { Picture } from './picture.js';

// sharp is loaded on first use, as most workers never touch a picture.

export async function decodePicture(encoded: Buffer): Promise<Picture> {
  const { default: sharp } = await import('sharp');
  const image = sharp(encoded).toColourspace('srgb').ensureAlpha();
  const { data, info } = await image.raw({ depth: 'uchar' }).toBuffer({ resolveWithObject: true });
  return { width: info.width, height: info.height, data };
}

export async function encodePng({ width, height, data }: Picture): Promise<Buffer> {
  const { default: sharp } = await import('sharp');
  return sharp(data, { raw: { width, height, channels: 4 } })
    .png()
    .toBuffer();
}
