import { InputError } from '../../support/errors.js';
import type { Region } from './picture.js';

/** From the top left corner of the whole picture, in its pixels (the default) or in percent of its width and height. */
export interface Area extends Region {
  unit?: 'px' | '%';
}

export interface AreaOptions {
  /** The only part that is compared. */
  region?: Area;
  /** Parts that are not compared. */
  masks?: readonly Area[];
}

interface Size {
  width: number;
  height: number;
}

/** 1 for each pixel that is not to be compared; nothing if all are. */
export function ignoredPixels(size: Size, { region, masks = [] }: AreaOptions): Uint8Array | undefined {
  if (!region && masks.length === 0) return undefined;
  const ignored = new Uint8Array(size.width * size.height).fill(region ? 1 : 0);
  const fill = ({ left, top, width, height }: Region, value: number): void => {
    for (let y = top; y < top + height; y++) ignored.fill(value, y * size.width + left, y * size.width + left + width);
  };
  if (region) fill(inPixels('region', region, size), 0);
  for (const mask of masks) fill(inPixels('mask', mask, size), 1);
  if (!ignored.includes(0)) throw new InputError('The masks leave nothing to compare. Make them smaller.');
  return ignored;
}

/** Takes in every pixel that the area touches. One outside the picture is refused, as its unit is probably wrong. */
function inPixels(role: string, { left, top, width, height, unit = 'px' }: Area, size: Size): Region {
  const span = (start: number, length: number, whole: number): [number, number] => {
    const [from = NaN, to = NaN] = [start, start + length].map((value) =>
      Number((unit === '%' ? (value * whole) / 100 : value).toFixed(6)),
    );
    if ((unit === 'px' || unit === '%') && from >= 0 && to > from && to <= whole) {
      return [Math.floor(from), Math.ceil(to) - Math.floor(from)];
    }
    throw new InputError(
      `The ${role} of ${width}x${height} at ${left},${top} (${unit}) is empty or not inside the picture of ` +
        `${size.width}x${size.height}. Give its left, top, width and height in px or %.`,
    );
  };
  const [across, down] = [span(left, width, size.width), span(top, height, size.height)];
  return { left: across[0], top: down[0], width: across[1], height: down[1] };
}
