import { convertPicture, DISPLAY_P3, isSameSpace, spaceForBoth, SRGB } from './colour-spaces.js';
import type { PictureFile } from './picture-files.js';
import type { Picture } from './picture.js';
import { isWithin, wordsOf } from './pixels.js';

/** How far apart two programs' conversions of one colour may come out. */
const CONVERSION_LEVELS = 1;

export interface PicturePair {
  expected: Picture;
  actual: Picture;
  colourSpace: 'sRGB' | 'Display P3' | 'another wide gamut';
  /** They were in different spaces. */
  wasConverted: boolean;
}

/** Both pictures in a space that has all their colours. In sRGB, different colours beyond it would be clipped to one. */
export async function inOneSpace(expectedFile: PictureFile, actualFile: PictureFile): Promise<PicturePair> {
  if (!expectedFile.wide && !actualFile.wide) {
    return { expected: expectedFile.picture, actual: actualFile.picture, colourSpace: 'sRGB', wasConverted: false };
  }
  const spaceOf = ({ wide }: PictureFile) => wide?.space ?? SRGB;
  const space = spaceForBoth(spaceOf(expectedFile), spaceOf(actualFile));
  const convert = async (file: PictureFile): Promise<Picture> =>
    convertPicture((await file.wide?.read()) ?? file.picture, spaceOf(file), space);
  const [expected, actual] = await Promise.all([convert(expectedFile), convert(actualFile)]);
  const wasConverted = !isSameSpace(spaceOf(expectedFile), spaceOf(actualFile));
  return {
    expected,
    actual: wasConverted ? withoutRounding(actual, expected) : actual,
    colourSpace: isSameSpace(space, DISPLAY_P3) ? 'Display P3' : 'another wide gamut',
    wasConverted,
  };
}

function withoutRounding(actual: Picture, expected: Picture): Picture {
  if (actual.width !== expected.width || actual.height !== expected.height) return actual;
  const wanted = wordsOf(expected.data);
  const words = wordsOf(actual.data).map((word, at) => {
    const other = wanted[at]!;
    return word >>> 24 === other >>> 24 && isWithin(word, other, CONVERSION_LEVELS) ? other : word;
  });
  return { ...actual, data: new Uint8Array(words.buffer) };
}
