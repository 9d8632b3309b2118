import { cutInFlac } from './flac.js';
import { countSoundFrames, type FrameCount, isBlank } from './sound-frames.js';

const [TS_PACKET_BYTES, TS_SYNC] = [188, 0x47];
const MATROSKA_PARTS: Record<string, string> = { '18538067': 'segment', '1f43b675': 'last cluster', a3: 'last block' };
const OGG_HEADER_BYTES = 27;
/** A writer that cannot go back leaves a size of about 2 or 4 GB, which no file that is played has. */
const PLACEHOLDER_FROM = 0x7fff0000;

/** What a file's own structure says, whatever a player makes of it. */
export interface Wholeness extends FrameCount {
  /** It states no length. Android estimates a transport stream's, and takes a WAV's placeholder at its word. */
  hasNoLength?: boolean;
}

export function wholenessOf(file: Buffer): Wholeness {
  const head = file.toString('latin1', 0, 12);
  if (/^....(ftyp|moov)/s.test(head)) return { cut: cutInMp4(file) };
  if (head.startsWith('\x1a\x45\xdf\xa3')) return { cut: cutInMatroska(file) };
  if (/^RIFF....WAVE/s.test(head)) return wholenessOfWav(file);
  if (head.startsWith('fLaC')) return { cut: cutInFlac(file) };
  if (head.startsWith('OggS')) return { cut: cutInOgg(file) };
  if (head.startsWith('\0\0\x01\xba')) return { hasNoLength: true };
  if ([0, 1, 2, 3].every((packet) => file[packet * TS_PACKET_BYTES] === TS_SYNC)) {
    return { hasNoLength: true, cut: cutInTransportStream(file) };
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

/** Each element is an id and a size. A live recording leaves sizes open, as all ones, so its parts are walked instead. */
function cutInMatroska(file: Buffer): string | undefined {
  const fieldAt = (at: number): Buffer => file.subarray(at, at + Math.clz32(file[at] ?? 0) - 23);
  for (let at = 0; at < file.length;) {
    const id = fieldAt(at);
    const field = fieldAt(at + id.length);
    if (id.length > 4 || field.length === 0 || field.length > 8) break;
    const size = BigInt.asUintN(7 * field.length, BigInt(`0x${field.toString('hex')}`));
    at += id.length + field.length;
    if (size === 2n ** BigInt(7 * field.length) - 1n) continue;
    at += Number(size);
    const part = MATROSKA_PARTS[id.toString('hex')];
    if (part === 'segment' || (part && at > file.length)) return lacking(file, at, part);
  }
  return undefined;
}

function wholenessOfWav(file: Buffer): Wholeness {
  for (let at = 12; at + 8 <= file.length;) {
    const size = file.readUInt32LE(at + 4);
    if (file.toString('latin1', at, at + 4) === 'data') {
      if (size >= PLACEHOLDER_FROM) return { hasNoLength: true };
      // Some writers count the header into this size.
      return size > file.length ? { cut: lacking(file, at + 8 + size, 'sound') } : {};
    }
    at += 8 + size + (size % 2);
  }
  return {};
}

function cutInTransportStream(file: Buffer): string | undefined {
  // A recording may lose bytes on its way, and still end well.
  if ([1, 2].every((packets) => file.at(-packets * TS_PACKET_BYTES) === TS_SYNC)) return undefined;
  let end = 0;
  while (file[end] === TS_SYNC) end += TS_PACKET_BYTES;
  if (end > file.length) return 'it ends inside a packet';
  return isBlank(file.length - end, file.length) ? 'it does not end with a whole packet' : undefined;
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
