import type { Random } from './seeded.js';

const BOX_HEADER_BYTES = 8;
const GARBAGE_RUNS = 4;
const LONGEST_RUN = 24;

export interface Range {
  from: number;
  to: number;
}

export interface Damaged {
  bytes: Buffer;
  /** What was done, in words. */
  damage: string;
}

/** The contents of each box of that type, at the top level of an MP4. */
export function boxesOf(file: Buffer, type: string): [Range, ...Range[]] {
  const found: Range[] = [];
  for (let at = 0; at < file.length; at += file.readUInt32BE(at)) {
    const [from, to] = [at + BOX_HEADER_BYTES, at + file.readUInt32BE(at)];
    if (to < from) throw new Error(`The clip has no box at byte ${at}.`);
    if (file.toString('latin1', at + 4, from) === type) found.push({ from, to });
  }
  const [first, ...others] = found;
  if (!first) throw new Error(`The clip has no ${type} box.`);
  return [first, ...others];
}

/** The part of a range between two shares of its length. */
export function partOf({ from, to }: Range, start: number, end: number): Range {
  return { from: from + Math.floor((to - from) * start), to: from + Math.floor((to - from) * end) };
}

export function cutWithin(file: Buffer, { from, to }: Range, random: Random): Damaged {
  const length = from + random(to - from);
  return { bytes: file.subarray(0, length), damage: `cut to ${length} of ${file.length} bytes` };
}

export function overwritten(file: Buffer, ranges: Range[], random: Random): Damaged {
  const bytes = Buffer.from(file);
  for (const { from, to } of ranges) for (let at = from; at < to; at++) bytes[at] = random(256);
  return { bytes, damage: `garbage in bytes ${ranges.map(({ from, to }) => `${from} to ${to - 1}`).join(', ')}` };
}

/** Puts a few short runs of garbage in each range. */
export function speckled(file: Buffer, ranges: Range[], random: Random): Damaged {
  const runs = ranges.flatMap(({ from, to }) =>
    Array.from({ length: GARBAGE_RUNS }, () => {
      const start = from + random(to - from);
      return { from: start, to: Math.min(to, start + 1 + random(LONGEST_RUN)) };
    }),
  );
  return overwritten(file, runs, random);
}
