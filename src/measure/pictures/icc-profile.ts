import { type ColourSpace, tabulate, type Vector } from './colour-spaces.js';

const [TAG_COUNT_AT, TAG_ENTRY_BYTES] = [128, 12];
/** Of each of ICC's five kinds of parametric curve. */
const PARAMETER_COUNTS = [1, 3, 4, 5, 7];

/**
 * sharp converts by way of sRGB or Display P3, and so clips: this reads the primaries and curves to do without it.
 * Nothing for a profile that has only look-up tables, or is damaged.
 */
export function spaceOfProfile(profile: Buffer): ColourSpace | undefined {
  try {
    const primaries = ['rXYZ', 'gXYZ', 'bXYZ'].map((name) => numbersAt(tagOf(profile, name), 8, 3) as Vector);
    const curves = ['rTRC', 'gTRC', 'bTRC'].map((name) => tabulate(curveOf(tagOf(profile, name))));
    const rises = (curve: number[]): boolean =>
      curve.every((light, level) => light >= (curve[level - 1] ?? 0)) && curve.at(-1)! > 0.5 && curve.at(-1)! < 2;
    const isSound = curves.every(rises) && primaries.every((primary, channel) => primary[channel]! > 0.1);
    return isSound ? ({ primaries, curves } as ColourSpace) : undefined;
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

function tagOf(profile: Buffer, name: string): Buffer {
  for (let index = 0; index < profile.readUInt32BE(TAG_COUNT_AT); index++) {
    const at = TAG_COUNT_AT + 4 + index * TAG_ENTRY_BYTES;
    const start = profile.readUInt32BE(at + 4);
    if (profile.toString('latin1', at, at + 4) === name) return profile.subarray(start);
  }
  throw new RangeError(`The profile has no ${name}.`);
}

function numbersAt(tag: Buffer, start: number, count: number): number[] {
  return Array.from({ length: count }, (_, index) => tag.readInt32BE(start + 4 * index) / 65536);
}

function curveOf(tag: Buffer): (value: number) => number {
  if (tag.toString('latin1', 0, 4) === 'para') {
    const kind = tag.readUInt16BE(8);
    const [gamma = NaN, a = 1, b = 0, c = 0, d = 0, e = 0, f = 0] = numbersAt(tag, 12, PARAMETER_COUNTS[kind] ?? 0);
    const power = (value: number): number => Math.max(a * value + b, 0) ** gamma;
    return kind < 3 ? (value) => power(value) + c : (value) => (value >= d ? power(value) + e : c * value + f);
  }
  const count = tag.readUInt32BE(8);
  const entry = (index: number): number => tag.readUInt16BE(12 + 2 * index);
  if (count < 2) return (value) => value ** (count === 0 ? 1 : entry(0) / 256);
  return (value) => {
    const position = value * (count - 1);
    const [below, above] = [entry(Math.floor(position)), entry(Math.ceil(position))];
    return (below + (above - below) * (position % 1)) / 65535;
  };
}
