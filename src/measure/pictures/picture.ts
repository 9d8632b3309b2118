/** Rows of red, green, blue and alpha bytes, in sRGB, not premultiplied. */
export interface Picture {
  width: number;
  height: number;
  data: Uint8Array;
}

/** In pixels, from the picture's top left corner. */
export interface Region {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** 0xAARRGGBB, signed or not, as Android's colours are. */
export type Colour = number;

export function paintPicture(width: number, height: number, colourAt: (x: number, y: number) => Colour): Picture {
  const data = Buffer.alloc(width * height * 4);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const argb = colourAt(x, y);
      data.writeInt32BE((argb << 8) | (argb >>> 24), (y * width + x) * 4);
    }
  }
  return { width, height, data };
}

export function colourAt({ width, data }: Picture, x: number, y: number): Colour {
  const at = (y * width + x) * 4;
  const channel = (offset: number): number => data[at + offset] ?? 0;
  return ((channel(3) << 24) | (channel(0) << 16) | (channel(1) << 8) | channel(2)) >>> 0;
}

/** Equal cells, row by row: what the fixture's `Patterns.drawGrid` draws. */
export function gridPicture(width: number, height: number, columns: number, colours: readonly Colour[]): Picture {
  const rows = colours.length / columns;
  const cell = (position: number, size: number, count: number): number =>
    Math.ceil(((position + 1) * count) / size) - 1;
  return paintPicture(width, height, (x, y) => colours[cell(y, height, rows) * columns + cell(x, width, columns)] ?? 0);
}

/** Clockwise. */
export function turnPicture(picture: Picture, degrees: 90 | 180 | 270): Picture {
  const { width, height } = picture;
  if (degrees === 180) return paintPicture(width, height, (x, y) => colourAt(picture, width - 1 - x, height - 1 - y));
  if (degrees === 90) return paintPicture(height, width, (x, y) => colourAt(picture, y, height - 1 - x));
  return paintPicture(height, width, (x, y) => colourAt(picture, width - 1 - y, x));
}

export function cropPicture(picture: Picture, { left, top, width, height }: Region): Picture {
  if (left < 0 || top < 0 || left + width > picture.width || top + height > picture.height) {
    throw new RangeError(
      `The region of ${width}x${height} at ${left},${top} is not inside the picture of ${picture.width}x${picture.height}.`,
    );
  }
  const data = new Uint8Array(width * height * 4);
  for (let y = 0; y < height; y++) {
    const start = ((top + y) * picture.width + left) * 4;
    data.set(picture.data.subarray(start, start + width * 4), y * width * 4);
  }
  return { width, height, data };
}
