import type { Picture } from './picture.js';

type Triple<T> = [T, T, T];
export type Vector = Triple<number>;

/** An RGB space as an ICC profile of the matrix kind gives it. */
export interface ColourSpace {
  /** Red, green and blue in XYZ, under a D50 white. */
  primaries: Triple<Vector>;
  /** For each channel, the light of each of its 256 levels. */
  curves: Triple<number[]>;
}

/** Profiles of one space differ by this much, as their makers round and adapt the primaries differently. */
const TOLERANCE = 0.003;

export function tabulate(curve: (value: number) => number): number[] {
  return Array.from({ length: 256 }, (_, level) => curve(level / 255));
}

const SRGB_CURVE = tabulate((value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4));

function withSrgbCurve(...primaries: Triple<Vector>): ColourSpace {
  return { primaries, curves: [SRGB_CURVE, SRGB_CURVE, SRGB_CURVE] };
}

export const SRGB = withSrgbCurve([0.43607, 0.22249, 0.01392], [0.38515, 0.71687, 0.09708], [0.14307, 0.06061, 0.7141]);
export const DISPLAY_P3 = withSrgbCurve(
  [0.5151, 0.24118, -0.00105],
  [0.29197, 0.69224, 0.04188],
  [0.15715, 0.06658, 0.78438],
);
const BT_2020 = withSrgbCurve([0.67346, 0.27903, -0.00193], [0.16566, 0.67534, 0.02998], [0.1251, 0.04563, 0.79716]);
const PRO_PHOTO = withSrgbCurve([0.79767, 0.28804, 0], [0.13519, 0.71187, 0], [0.03134, 0.00009, 0.82491]);

/** Whether every colour of `inner` is one of `outer`. */
export function contains(outer: ColourSpace, inner: ColourSpace): boolean {
  return mixtures(inner, outer).every((row) => row.every((share) => share >= -TOLERANCE));
}

export function isSameSpace(a: ColourSpace, b: ColourSpace): boolean {
  const others = [...b.primaries, ...b.curves].flat();
  return [...a.primaries, ...a.curves].flat().every((value, at) => Math.abs(value - others[at]!) <= TOLERANCE);
}

/** One of the two if it has the other's colours too, so that only one picture has to be converted. */
export function spaceForBoth(a: ColourSpace, b: ColourSpace): ColourSpace {
  return [a, b, BT_2020].find((space) => contains(space, a) && contains(space, b)) ?? PRO_PHOTO;
}

/** A colour that `to` lacks is clipped. It is the same picture if the spaces are the same. */
export function convertPicture(picture: Picture, from: ColourSpace, to: ColourSpace): Picture {
  if (isSameSpace(from, to)) return picture;
  const rows = mixtures(from, to);
  const [reds, greens, blues] = from.curves;
  const data = new Uint8Array(picture.data);
  for (let at = 0; at < data.length; at += 4) {
    const red = reds[data[at]!]!;
    const green = greens[data[at + 1]!]!;
    const blue = blues[data[at + 2]!]!;
    for (let channel = 0; channel < 3; channel++) {
      const row = rows[channel]!;
      data[at + channel] = nearestLevel(to.curves[channel]!, row[0] * red + row[1] * green + row[2] * blue);
    }
  }
  return { ...picture, data };
}

function nearestLevel(curve: number[], light: number): number {
  let level = 0;
  for (let step = 128; step > 0; step >>= 1) {
    if (2 * light > curve[level + step - 1]! + curve[level + step]!) level += step;
  }
  return level;
}

/** For each channel of `to`, how much of it is in each primary of `from`. By Cramer's rule. */
function mixtures(from: ColourSpace, to: ColourSpace): Vector[] {
  const share = (channel: number, primary: Vector): number =>
    determinant(to.primaries.with(channel, primary) as Triple<Vector>) / determinant(to.primaries);
  return [0, 1, 2].map((channel) => from.primaries.map((primary) => share(channel, primary)) as Vector);
}

function determinant([[a, b, c], [d, e, f], [g, h, i]]: Triple<Vector>): number {
  return a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g);
}
