import { countSoundFrames, type FrameCount } from './sound-frames.js';

const TS_PACKET_BYTES = 188;
const OGG_HEADER_BYTES = 27;
/** A writer that cannot go back leaves a size of about 2 or 4 GB, which no file that is played has. */
const PLACEHOLDER_FROM = 0x7fff0000;

/** What a file's own structure says, whatever a player makes of it. */
export interface Wholeness extends FrameCount {
  /** It neither states its length nor lets it be counted: Android estimates a transport stream's. */
  hasNoLength?: boolean;
}

export function wholenessOf(file: Buffer): Wholeness {
  const head = file.toString('latin1', 0, 12);
  if (/^....(ftyp|moov)/s.test(head)) return { cut: cutInMp4(file) };
  if (head.startsWith('\x1a\x45\xdf\xa3')) return { cut: cutInMatroska(file) };
  if (/^RIFF....WAVE/s.test(head)) return { cut: cutInWav(file) };
  if (head.startsWith('OggS')) return { cut: cutInOgg(file) };
  if (head.startsWith('\0\0\x01\xba')) return { hasNoLength: true };
  if ([0, 1, 2, 3].every((packet) => file[packet * TS_PACKET_BYTES] === 0x47)) {
    const isWhole = file.length % TS_PACKET_BYTES === 0 && file.at(-TS_PACKET_BYTES) === 0x47;
    return { hasNoLength: true, cut: isWhole ? undefined : 'it does not end with a whole packet' };
  }
  return countSoundFrames(file) ?? {};
}

function lacking(file: Buffer, end: number, part: string): string | undefined {
  return end > file.length ? `${end - file.length} bytes of its ${part} are missing` : undefined;
}

function cutInMp4(file: Buffer): string | undefined {
  for (let at = 0; at + 16 <= file.length;) {
    const [short, type] = [file.readUInt32BE(at), file.toString('latin1', at + 4, at + 8)];
    const size = short === 1 ? Number(file.readBigUInt64BE(at + 8)) : short;
    if (size < 8) break;
    at += size;
    // Cameras append data of their own, which is no box.
    if (at > file.length && ['mdat', 'moov', 'moof'].includes(type)) return lacking(file, at, `${type} box`);
  }
  return undefined;
}

/** The header and the segment, each an id of four bytes and a size. A live recording's size is all ones. */
function cutInMatroska(file: Buffer): string | undefined {
  let at = 0;
  for (const id of ['1a45dfa3', '18538067']) {
    const width = Math.clz32(file[at + 4] ?? 0) - 23;
    const field = file.toString('hex', at + 4, at + 4 + width);
    if (file.toString('hex', at, at + 4) !== id || width > 8 || field.length < 2 * width) return undefined;
    const size = BigInt.asUintN(7 * width, BigInt(`0x${field}`));
    if (size === 2n ** BigInt(7 * width) - 1n) return undefined;
    at += 4 + width + Number(size);
  }
  return lacking(file, at, 'segment');
}

function cutInWav(file: Buffer): string | undefined {
  for (let at = 12; at + 8 <= file.length;) {
    const size = file.readUInt32LE(at + 4);
    if (file.toString('latin1', at, at + 4) === 'data') {
      return size < PLACEHOLDER_FROM ? lacking(file, at + 8 + size, 'sound') : undefined;
    }
    at += 8 + size + (size % 2);
  }
  return undefined;
}

function cutInOgg(file: Buffer): string | undefined {
  let at = 0;
  while (file.toString('latin1', at, at + 4) === 'OggS') {
    const sizes = at + OGG_HEADER_BYTES;
    const body = sizes + (file[sizes - 1] ?? 0);
    at = file.subarray(sizes, body).reduce((end, size) => end + size, body);
  }
  return at > file.length ? 'it ends inside a page' : undefined;
}
