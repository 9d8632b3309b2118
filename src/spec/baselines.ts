import { existsSync } from 'node:fs';
import { BASELINE_ATTACHMENT, baselinePath } from '../measure/pictures/baseline-files.js';
import { type CompareOptions, comparePictures } from '../measure/pictures/compare-pictures.js';
import { readPicture } from '../measure/pictures/picture-files.js';
import type { Picture } from '../measure/pictures/picture.js';
import { blankness, pixelsOf } from '../measure/pictures/pixels.js';
import { currentCheck } from './check.js';
import { matchPicture, type Subject, type Verdict } from './picture-matching.js';
import { attach } from './recording.js';

const APPROVE = "If the attached picture is right, run: droidproof approve DIR, with this run's folder as DIR.";

/** Never writes a baseline. It attaches the picture, for `approve` to find. */
export async function matchBaseline(
  subject: Subject,
  name: string,
  options: CompareOptions | undefined,
  isNot: boolean,
): Promise<Verdict> {
  const path = baselinePath(currentCheck().device.info.profile, name);
  const failEitherWay = (message: string): Verdict => ({ pass: isNot, message: () => message });
  if (!existsSync(path)) {
    const picture = await steadyPicture(subject, options);
    if (!isNot) await attach(BASELINE_ATTACHMENT + name, picture);
    return failEitherWay(`There is no baseline ${path} for ${subject.source}. ${adviceOn(picture)}`);
  }
  const { picture: baseline } = await readPicture(path);
  const blank = blankness(pixelsOf(baseline));
  if (blank) return failEitherWay(`The baseline ${path} is blank (${blank}). Delete it, and run again.`);
  const { actual, pass, message } = await matchPicture(subject, baseline, `the baseline ${path}`, options, isNot);
  if (!isNot) await attach(BASELINE_ATTACHMENT + name, actual);
  return { pass, message: () => (isNot ? message() : `${message()} ${adviceOn(actual)}`) };
}

/** With nothing to compare it with, a capture is ready when it shows something and has stopped changing. */
async function steadyPicture(subject: Subject, options: CompareOptions | undefined): Promise<Picture> {
  let previous: Picture | undefined;
  const judge = (picture: Picture): { isSettled: boolean } => {
    const isSteady = previous !== undefined && comparePictures(previous, picture, options).matches;
    previous = picture;
    return { isSettled: isSteady && !blankness(pixelsOf(picture)) };
  };
  return (await subject.settle(judge)).actual;
}

function adviceOn(picture: Picture): string {
  const blank = blankness(pixelsOf(picture));
  return blank ? `The capture is blank (${blank}), so droidproof approve will refuse it.` : APPROVE;
}
