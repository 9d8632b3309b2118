import { type CompareOptions, comparePictures, differencePicture } from '../measure/pictures/compare-pictures.js';
import { encodePng } from '../measure/pictures/picture-files.js';
import type { Picture } from '../measure/pictures/picture.js';
import { DIFFERENCE_TYPE } from '../record/run-record.js';
import { poll } from '../support/wait.js';
import { type Capture, PICTURE_LIMIT_MS } from './captures.js';
import { currentCheck } from './check.js';
import { type Photographable, screenshotOf } from './screenshots.js';

export interface Verdict {
  pass: boolean;
  message: () => string;
}

/** What a picture matcher was given. */
export interface Subject {
  source: string;
  /** Takes a capture again until the judge is content or the time is up. A plain picture is judged once. */
  settle<Judgement extends { isSettled: boolean }>(
    judge: (picture: Picture) => Judgement,
  ): Promise<Judgement & { actual: Picture }>;
}

/** What `$` gives is a promise. */
export type Pictured = Capture | Picture | Photographable | PromiseLike<Photographable>;

export async function subjectOf(given: Pictured): Promise<Subject> {
  const received = captureOrPicture(await given);
  const isCapture = 'take' in received;
  return {
    source: isCapture ? received.source : 'the picture',
    settle(judge) {
      const look = async () => {
        const actual = isCapture ? await received.take() : received;
        return { ...judge(actual), actual };
      };
      return poll(look, ({ isSettled }) => isSettled, isCapture ? PICTURE_LIMIT_MS : 0);
    },
  };
}

/** The global `browser` is a proxy, which answers for its members but not to `in`. */
function captureOrPicture(given: unknown): Capture | Picture {
  const { take, takeScreenshot, data } = (given ?? {}) as Record<string, unknown>;
  if (typeof take === 'function' || data instanceof Uint8Array) return given as Capture | Picture;
  if (typeof takeScreenshot === 'function') return screenshotOf(given as Photographable);
  throw new Error('A picture matcher takes browser, one element, a capture or a picture.');
}

/** Attaches the difference if the picture should have matched and does not. */
export async function matchPicture(
  subject: Subject,
  expected: Picture,
  expectedName: string,
  options: CompareOptions | undefined,
  isNot: boolean,
): Promise<Verdict & { actual: Picture }> {
  const { source } = subject;
  const { actual, comparison } = await subject.settle((picture) => {
    const comparison = comparePictures(expected, picture, options);
    return { comparison, isSettled: comparison.matches !== isNot };
  });
  const { matches, summary, differing } = comparison;
  if (!matches && !isNot) {
    await attachDifference(source, { expected, actual, diff: differing && differencePicture(expected, differing) });
  }
  const message = (): string => `Expected ${source} ${isNot ? 'not ' : ''}to match ${expectedName}, but ${summary}.`;
  return { actual, pass: matches, message };
}

/** In the form that Allure shows with a slider. */
async function attachDifference(source: string, pictures: Record<string, Picture | undefined>): Promise<void> {
  const form: Record<string, string> = {};
  for (const [role, picture] of Object.entries(pictures)) {
    if (picture) form[role] = `data:image/png;base64,${(await encodePng(picture)).toString('base64')}`;
  }
  currentCheck().attach(source, DIFFERENCE_TYPE, JSON.stringify(form));
}
