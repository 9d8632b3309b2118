import { paintPicture, type Picture } from './picture.js';

const [PLAIN, BIT_FIELDS] = [0, 3];
const INFO_AT = 14;
const MASKS_AT = 54;
const SHORTEST_INFO = 40;
const INFO_WITH_ALPHA = 56;

/** Uncompressed BMP, which libvips does not read. `checkSize` may refuse the picture before it is built. */
export function decodeBmp(file: Buffer, checkSize: (width: number, height: number) => void): Picture {
  if (file.length < MASKS_AT) throw new Error('the BMP is cut short');
  const [start, infoBytes] = [file.readUInt32LE(10), file.readUInt32LE(INFO_AT)];
  const [width, signedHeight] = [file.readInt32LE(18), file.readInt32LE(22)];
  const [bits, compression] = [file.readUInt16LE(28), file.readUInt32LE(30)];
  if (
    infoBytes < SHORTEST_INFO ||
    ![1, 4, 8, 16, 24, 32].includes(bits) ||
    ![PLAIN, BIT_FIELDS].includes(compression)
  ) {
    throw new Error('the BMP is compressed, or of a rare kind');
  }
  const height = Math.abs(signedHeight);
  const stride = Math.ceil((width * bits) / 32) * 4;
  if (width <= 0 || height === 0) throw new Error('the BMP has no pixels');
  checkSize(width, height);
  if (file.length < start + stride * height) throw new Error('the BMP is cut short');

  const fields = masksOf(file, bits, compression, infoBytes).map((mask) => {
    const shift = 31 - Math.clz32(mask & -mask);
    return (value: number) => (mask === 0 ? 255 : Math.round((((value & mask) >>> shift) * 255) / (mask >>> shift)));
  });
  const picture = paintPicture(width, height, (x, y) => {
    const at = start + (signedHeight > 0 ? height - 1 - y : y) * stride + Math.floor((x * bits) / 8);
    const value = file.readUIntLE(at, Math.ceil(bits / 8));
    if (bits > 8) return fields.reduce((argb, field) => (argb << 8) | field(value), 0);
    const entry = (value >> (8 - bits - ((x * bits) % 8))) & (2 ** bits - 1);
    return 0xff000000 | file.readUIntLE(INFO_AT + infoBytes + entry * 4, 3);
  });
  // In a plain BMP the fourth byte is alpha to some writers, and zero padding to others.
  const { data } = picture;
  if (compression === PLAIN && data.every((byte, at) => at % 4 !== 3 || byte === 0)) {
    for (let at = 3; at < data.length; at += 4) data[at] = 255;
  }
  return picture;
}

/** Alpha, red, green and blue. */
function masksOf(file: Buffer, bits: number, compression: number, infoBytes: number): number[] {
  if (compression === BIT_FIELDS) {
    const mask = (index: number): number => file.readUInt32LE(MASKS_AT + index * 4);
    return [infoBytes >= INFO_WITH_ALPHA ? mask(3) : 0, mask(0), mask(1), mask(2)];
  }
  return bits === 16 ? [0, 0x7c00, 0x3e0, 0x1f] : [bits === 32 ? 0xff000000 : 0, 0xff0000, 0xff00, 0xff];
}
