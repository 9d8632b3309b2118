import { type Colour, gridPicture, type Picture } from '../pictures/picture.js';

/**
 * Each frame of our clips is a grid. The top two rows hold its number and a checksum, in black and white cells; the
 * bottom two hold the same inverted; the middle row is colour bars. So a frame that is half of one picture and half of
 * another is noticed, and a cell is read against its opposite, whatever the colour range.
 */
export const FRAME_GRID = { columns: 10, rows: 5 };

const NUMBER_BITS = 12;
const CHECKSUM_BITS = 8;
const CODE_BITS = NUMBER_BITS + CHECKSUM_BITS;
const [BLACK, WHITE] = [0xff000000, 0xffffffff];
/** Short of full saturation, where decoders that assume another colour matrix differ the most. */
const BARS: Colour[] = [0xffb04040, 0xff40a040, 0xff4040b0, 0xffb0b040, 0xff40a0a0].flatMap((bar) => [bar, bar]);
/** The least difference between dark and light cells that is not noise. */
const LEAST_CONTRAST = 64;

/** The picture that a clip shows as this frame, counting from 0. */
export function framePicture(frame: number, width: number, height: number): Picture {
  const code = (frame << CHECKSUM_BITS) | checksum(frame);
  const bits = Array.from({ length: CODE_BITS }, (_, index) => (code >> (CODE_BITS - 1 - index)) & 1);
  const cells = [...bits.map((bit) => (bit ? WHITE : BLACK)), ...BARS, ...bits.map((bit) => (bit ? BLACK : WHITE))];
  return gridPicture(width, height, FRAME_GRID.columns, cells);
}

export type FrameReading = number | 'torn' | 'unreadable';

/** From the brightness of each cell, row by row. */
export function readFrameNumber(cells: readonly number[]): FrameReading {
  const [top, bottom] = [cells.slice(0, CODE_BITS), cells.slice(-CODE_BITS)];
  const [darkest, lightest] = [Math.min(...top, ...bottom), Math.max(...top, ...bottom)];
  if (lightest - darkest < LEAST_CONTRAST) return 'unreadable';
  const middle = (darkest + lightest) / 2;
  const upper = decode(top.map((level) => level > middle));
  const lower = decode(bottom.map((level) => level < middle));
  if (upper === undefined || lower === undefined) return 'unreadable';
  return upper === lower ? upper : 'torn';
}

function decode(bits: boolean[]): number | undefined {
  const code = bits.reduce((value, bit) => (value << 1) | Number(bit), 0);
  const frame = code >> CHECKSUM_BITS;
  return checksum(frame) === (code & 0xff) ? frame : undefined;
}

/** CRC-8, started from a value that makes neither all-black nor all-white a valid code. */
function checksum(frame: number): number {
  let crc = 0xa5;
  for (let bit = NUMBER_BITS - 1; bit >= 0; bit--) {
    crc = ((crc << 1) ^ (((crc >> 7) ^ (frame >> bit)) & 1 ? 0x07 : 0)) & 0xff;
  }
  return crc;
}
