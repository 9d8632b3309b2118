import sharp from 'sharp';
import { savePng } from '../measure/pictures/picture-files.js';
import type { Picture } from '../measure/pictures/picture.js';

const COLUMNS = 4;
const GAP = 8;

/** The pictures, which have one size, in reading order. */
export async function writeContactSheet(pictures: readonly [Picture, ...Picture[]], path: string): Promise<void> {
  const [{ width, height }] = pictures;
  const columns = Math.min(COLUMNS, pictures.length);
  const rows = Math.ceil(pictures.length / columns);
  const tiles = pictures.map(({ data }, index) => ({
    input: Buffer.from(data),
    raw: { width, height, channels: 4 as const },
    left: GAP + (index % columns) * (width + GAP),
    top: GAP + Math.floor(index / columns) * (height + GAP),
  }));
  const size = { width: GAP + columns * (width + GAP), height: GAP + rows * (height + GAP) };
  const png = await sharp({ create: { ...size, channels: 3, background: '#606060' } })
    .composite(tiles)
    .png()
    .toBuffer();
  savePng(path, png);
}
