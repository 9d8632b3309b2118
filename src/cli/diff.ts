import { statSync } from 'node:fs';
import { comparePictures, differencePicture, type PictureKind } from '../measure/pictures/compare-pictures.js';
import type { Area } from '../measure/pictures/picture-areas.js';
import { encodePng, type PictureFile, readPicture, savePng } from '../measure/pictures/picture-files.js';
import type { Picture } from '../measure/pictures/picture.js';
import { blankness, pixelsOf } from '../measure/pictures/pixels.js';
import { inOneSpace } from '../measure/pictures/wide-gamut.js';
import { ExitCode, InputError } from '../support/errors.js';
import { isFile } from '../support/files.js';
import { printable, printableJson } from '../support/text.js';

export interface DiffFlags {
  kind?: PictureKind;
  region?: string;
  mask?: string[];
  out?: string;
  json?: boolean;
}

export async function diff(expectedPath: string, actualPath: string, flags: DiffFlags): Promise<ExitCode> {
  const { out, region, mask = [] } = flags;
  const areas = { region: region === undefined ? undefined : parseArea(region), masks: mask.map(parseArea) };
  if (out !== undefined && [expectedPath, actualPath].some((path) => isSameFile(path, out))) {
    throw new InputError(`--out ${out} is one of the pictures to compare. Give it another name.`);
  }
  const files = await Promise.all([readPicture(expectedPath), readPicture(actualPath)]);
  const { expected, actual, colourSpace, wasConverted } = await inOneSpace(...files);
  const isLossy = files.some((file) => file.isLossy);
  const kind = flags.kind ?? (isLossy ? 'video' : 'rendered');
  const { differing, ...comparison } = comparePictures(expected, actual, { kind, ...areas });
  if (out !== undefined && differing) savePng(out, await encodePng(differencePicture(expected, differing)));

  const {
    matches,
    summary,
    diagnosis = null,
    differingPixels = null,
    comparedPixels = null,
    bounds = null,
  } = comparison;
  const blank = matches && blankness(pixelsOf(actual));
  const isBeyondSrgb =
    !matches &&
    colourSpace !== 'sRGB' &&
    comparePictures(files[0].picture, files[1].picture, { kind, ...areas }).matches;
  const notes = [
    blank && `Both are blank (${blank}). If they are captures, they may have missed the screen.`,
    ...notesOn(files[0], expectedPath),
    ...notesOn(files[1], actualPath),
    wasConverted && `Their colour spaces differ, so they were compared in ${colourSpace}, less 1 level of rounding.`,
    isBeyondSrgb && 'They match once clipped to sRGB, as the matchers and their baselines are.',
    isLossy && !flags.kind && 'A file is in a lossy format, so they were compared as video. --kind changes that.',
    out !== undefined && !differing && `${out} was not written, as the sizes differ.`,
  ].filter((note) => typeof note === 'string');
  if (flags.json) {
    const sizes = { expected: sizeOf(expected), actual: sizeOf(actual) };
    const figures = { differingPixels, comparedPixels, bounds };
    console.log(printableJson({ matches, summary, diagnosis, kind, colourSpace, ...sizes, ...figures, notes }));
  } else {
    const verdict = matches ? `matches ${expectedPath}` : `differs from ${expectedPath}: ${summary}`;
    console.log(printable([`${actualPath} ${verdict}.`, ...notes].join('\n')));
  }
  return matches ? ExitCode.passed : ExitCode.failed;
}

function notesOn({ warning, wasRepaired, mayBeClipped }: PictureFile, path: string): (string | false | undefined)[] {
  return [
    warning !== '' && `Text before the picture in ${path} was left out: ${warning.split(/[\r\n]/, 1)[0]}`,
    wasRepaired && `Carriage returns that had been added to ${path} were left out.`,
    mayBeClipped && `The colour profile of ${path} has no matrix, so any colours beyond sRGB were clipped to it.`,
  ];
}

function parseArea(text: string): Area {
  const cells = text.split(',').map((cell) => /^\s*(\d+(?:\.\d+)?)(px|%)?\s*$/.exec(cell));
  const [left = 0, top = 0, width = 0, height = 0] = cells.map((cell) => Number(cell?.[1]));
  const units = new Set(cells.flatMap((cell) => cell?.[2] ?? []));
  if (cells.length === 4 && !cells.includes(null) && units.size <= 1) {
    return { left, top, width, height, unit: units.has('%') ? '%' : 'px' };
  }
  throw new InputError(
    `"${text}" is not an area. Give left, top, width and height in one unit: 0,0,1080,63 or 0,0,100,5%`,
  );
}

function sizeOf({ width, height }: Picture): Pick<Picture, 'width' | 'height'> {
  return { width, height };
}

function isSameFile(a: string, b: string): boolean {
  if (!isFile(a) || !isFile(b)) return false;
  const [first, second] = [statSync(a, { bigint: true }), statSync(b, { bigint: true })];
  return first.dev === second.dev && first.ino === second.ino;
}
