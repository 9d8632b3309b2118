/** Short of this share of what it states or holds, a stream has lost its end. */
export const WHOLE_SHARE = 0.9;
const LONGEST_HEADER = 7;
/** Padding, which some programs leave after the last frame. */
const MOST_PADDING = 4096;
/** How far Android looks for an MP3's first frame. */
const MOST_BEFORE_FIRST = 128 * 1024;
const ID3V1_BYTES = 128;

export interface FrameCount {
  /** How it shows that its end is missing. */
  cut?: string;
  /** Its true length, where a player's figure may be an estimate. */
  countedMs?: number;
}

interface SoundFrame {
  bytes: number;
  ms: number;
}

/** The frames from `first` to `end`. `skipped` is the bytes between them, less those of ID3v2 tags. */
type Run = Record<'first' | 'end' | 'frames' | 'ms' | 'skipped', number>;

/** The frame whose header is at that place, if there is one. */
type FrameReader = (file: Buffer, at: number) => SoundFrame | undefined;

const MPEG1_KBPS = [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320];
const MPEG2_KBPS = [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];
const AAC_RATES = [96_000, 88_200, 64_000, 48_000, 44_100, 32_000, 24_000, 22_050, 16_000, 12_000, 11_025, 8000];
/** By frame type, with the header's byte. */
const AMR_BYTES: Record<string, number[]> = {
  '#!AMR\n': [13, 14, 16, 18, 20, 21, 27, 32, 6, 7, 6, 6, 0, 0, 0, 1],
  '#!AMR-WB\n': [18, 24, 33, 37, 41, 47, 51, 59, 61, 6, 0, 0, 0, 0, 1, 1],
};

const mp3Frame: FrameReader = (file, at) => {
  const [second, third] = [file[at + 1]!, file[at + 2]!];
  if (file[at] !== 0xff || (second & 0xe6) !== 0xe2) return undefined;
  // MPEG 2.5, a reserved value, MPEG 2 and MPEG 1.
  const divisor = [4, NaN, 2, 1][(second >> 3) & 3]!;
  const kbps = (divisor === 1 ? MPEG1_KBPS : MPEG2_KBPS)[third >> 4];
  const rate = [44_100, 48_000, 32_000, NaN][(third >> 2) & 3]! / divisor;
  const samples = divisor === 1 ? 1152 : 576;
  if (!kbps || !rate) return undefined;
  return { bytes: Math.floor((125 * samples * kbps) / rate) + ((third >> 1) & 1), ms: (1000 * samples) / rate };
};

const adtsFrame: FrameReader = (file, at) => {
  if (file[at] !== 0xff || (file[at + 1]! & 0xf6) !== 0xf0) return undefined;
  const rate = AAC_RATES[(file[at + 2]! >> 2) & 15];
  const bytes = (file.readUIntBE(at + 3, 3) >> 5) & 0x1fff;
  return rate && bytes >= LONGEST_HEADER ? { bytes, ms: (1_024_000 * ((file[at + 6]! & 3) + 1)) / rate } : undefined;
};

/**
 * MP3, ADTS and AMR are bare runs of frames. A player estimates their duration from the first frames' bit rate, so only
 * counting tells their length. Nothing for any other file.
 */
export function countSoundFrames(file: Buffer): FrameCount | undefined {
  const amr = Object.entries(AMR_BYTES).find(([magic]) => file.toString('latin1', 0, magic.length) === magic);
  if (amr) return countAmr(file, amr[0].length, amr[1]);
  let start = 0;
  while (tagBytesAt(file, start) > 0) start += tagBytesAt(file, start);
  if (start > file.length) return { cut: 'it ends inside its ID3 tag' };
  for (const frameAt of [mp3Frame, adtsFrame]) {
    const first = findFrames(file, frameAt, start, start + MOST_BEFORE_FIRST);
    if (first === undefined) continue;
    const run = walkFrames(file, frameAt, first);
    // Any container may hold such frames further on, between its own data.
    const isAtStart = first < start + (start > 0 ? MOST_PADDING : 1);
    const isBare = isAtStart || run.skipped + file.length - run.end <= (1 - WHOLE_SHARE) * (file.length - first);
    if (isBare) return { countedMs: run.ms, cut: cutInRun(file, run) };
  }
  return undefined;
}

/** Too many bytes of a stream to be padding. A download that stopped leaves such blanks. */
export function isBlank(bytes: number, streamBytes: number): boolean {
  return bytes > Math.max(MOST_PADDING, (1 - WHOLE_SHARE) * streamBytes);
}

function walkFrames(file: Buffer, frameAt: FrameReader, first: number): Run {
  const run = { first, end: first, frames: 0, ms: 0, skipped: 0 };
  for (let at: number | undefined = first; at !== undefined && at + LONGEST_HEADER <= file.length;) {
    const frame = frameAt(file, at);
    if (frame) {
      if (at > run.end) run.skipped += at - run.end - tagBytesAt(file, afterId3v1(file, run.end));
      [run.frames, run.ms, run.end] = [run.frames + 1, run.ms + frame.ms, at + frame.bytes];
    }
    at = frame ? run.end : findFrames(file, frameAt, at + (tagBytesAt(file, at) || 1), file.length);
  }
  return run;
}

function cutInRun(file: Buffer, { first, end, frames, skipped }: Run): string | undefined {
  const stated = statedFrames(file.subarray(first, first + 64));
  if (frames < WHOLE_SHARE * stated) return `it has ${frames} of the ${stated} frames that it states`;
  const [rest, streamBytes] = [file.length - end, file.length - first];
  // Whatever follows the last frame that the index states is no part of the sound. The index is in a frame of its own.
  if (stated > 0 && frames === stated + 1 && rest >= 0) return undefined;
  if (isBlank(skipped, streamBytes)) return `${skipped} bytes between its frames are not sound`;
  // A closing tag shows that the end is there, even where it has overwritten a part of the last frame.
  const tail = file.toString('latin1', Math.max(file.length - ID3V1_BYTES, 0));
  if (/^TAG|(APETAGEX.{24}|3DI.{7}|LYRICS(END|200))$/s.test(tail) || tagBytesAt(file, end) === rest) return undefined;
  const startsHeader = rest > 0 && rest < LONGEST_HEADER && file[end] === 0xff && file[end + 1] !== 0xff;
  if (rest < 0 || startsHeader) return 'it ends inside a frame';
  return isBlank(rest, streamBytes) ? `its last ${rest} bytes are not sound` : undefined;
}

function countAmr(file: Buffer, start: number, sizes: number[]): FrameCount {
  let [at, countedMs] = [start, 0];
  for (; at < file.length && afterId3v1(file, at) !== file.length; countedMs += 20) {
    const header = file[at]!;
    const bytes = sizes[(header >> 3) & 15];
    // Frames have no sync word, so only these bits, which are always clear, tell them from other data.
    if (!bytes || header === 0 || header & 0x83) return {};
    at += bytes;
  }
  return { countedMs, cut: at > file.length ? 'it ends inside a frame' : undefined };
}

/** Where three frames follow each other, as one header alone may be chance. */
function findFrames(file: Buffer, frameAt: FrameReader, from: number, before: number): number | undefined {
  const isRun = (at: number, length: number): boolean => {
    const frame = at + LONGEST_HEADER <= file.length ? frameAt(file, at) : undefined;
    return frame !== undefined && (length === 1 || isRun(at + frame.bytes, length - 1));
  };
  for (let at = file.indexOf(0xff, from); at >= 0 && at < before; at = file.indexOf(0xff, at + 1)) {
    if (isRun(at, 3)) return at;
  }
  return undefined;
}

/** Where the ID3v1 tag at that place ends, or the place itself. */
function afterId3v1(file: Buffer, at: number): number {
  return file.toString('latin1', at, at + 3) === 'TAG' ? at + ID3V1_BYTES : at;
}

/** The size of the ID3v2 tag at that place, or 0. */
function tagBytesAt(file: Buffer, at: number): number {
  if (at + 10 > file.length || file.toString('latin1', at, at + 3) !== 'ID3') return 0;
  const size = file.subarray(at + 6, at + 10).reduce((sum, byte) => sum * 128 + (byte & 127), 0);
  return 10 + size + (file[at + 5]! & 0x10 ? 10 : 0);
}

/** From the index that an encoder may put in the first frame, or 0. */
function statedFrames(start: Buffer): number {
  const index = /(?:Xing|Info)\0\0\0(.)(.{4})|VBRI.{10}(.{4})/s.exec(start.toString('latin1'));
  // The lowest of Xing's flags says whether it has the count.
  const field = (index?.[1]?.charCodeAt(0) ?? 0) & 1 ? index?.[2] : index?.[3];
  return field === undefined ? 0 : Buffer.from(field, 'latin1').readUInt32BE();
}
