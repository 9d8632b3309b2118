/** Where the stream's description has them. It is always the first block. */
const [LARGEST_BLOCK_AT, SAMPLE_COUNT_AT] = [10, 21];
const FRAME_NUMBER_AT = 4;
/** Eight channels of 32 bits, in the largest block, stored as they are. */
const LARGEST_FRAME_BYTES = 2 ** 21 + 64;

/** A FLAC file states its number of samples, so it is whole if it has a sound frame that holds the last of them. */
export function cutInFlac(file: Buffer): string | undefined {
  if (file.length < SAMPLE_COUNT_AT + 5) return 'it ends inside its header';
  const [block, samples] = [file.readUInt16BE(LARGEST_BLOCK_AT), file.readUIntBE(SAMPLE_COUNT_AT, 5) % 2 ** 36];
  // A writer that cannot go back leaves the number at 0.
  if (samples === 0) return undefined;
  for (let at = file.lastIndexOf(0xff); at > 0; at = file.lastIndexOf(0xff, at - 1)) {
    const kind = file[at + 1];
    if (kind !== 0xf8 && kind !== 0xf9) continue;
    // Blocks of one size are numbered. Others give the number of their first sample.
    const first = numberAt(file, at + FRAME_NUMBER_AT) * (kind === 0xf8 ? block : 1);
    if (first < samples && samples <= first + block && reachesChecksum(file, at)) return undefined;
  }
  return `the last of the ${samples} samples that it states are missing`;
}

/** Coded as in UTF-8, in up to seven bytes. */
function numberAt(file: Buffer, at: number): number {
  const lead = file[at] ?? 0;
  const length = Math.clz32(~(lead << 24));
  return file
    .subarray(at + 1, at + length)
    .reduce((value, byte) => value * 64 + (byte & 0x3f), lead & (0x7f >> length));
}

/** A frame has no length, and tags may follow it, but its CRC-16 comes to 0 where it ends. */
function reachesChecksum(file: Buffer, from: number): boolean {
  let crc = 0;
  for (const byte of file.subarray(from, from + LARGEST_FRAME_BYTES)) {
    crc ^= byte << 8;
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc & 0x8000 ? 0x8005 : 0)) & 0xffff;
    if (crc === 0) return true;
  }
  return false;
}
