import { JavaException } from '../bridge/java-exception.js';
import type { CompareOptions } from '../measure/pictures/compare-pictures.js';
import { type FrameBudget, judgeBudget } from '../measure/frames/frame-budget.js';
import type { FrameMeasurement } from '../measure/frames/frame-poller.js';
import { readPicture } from '../measure/pictures/picture-files.js';
import type { Picture } from '../measure/pictures/picture.js';
import { matchBaseline } from './baselines.js';
import { matchPicture, type Pictured, subjectOf, type Verdict } from './picture-matching.js';
import { attach } from './recording.js';

export interface ThrowDetails {
  /** A part of the message, a pattern for it, or null for none. */
  message?: string | RegExp | null;
  errno?: number;
  /** The class of its cause. */
  cause?: string;
  /** A subclass does not count. */
  exactly?: boolean;
}

declare global {
  // eslint-disable-next-line @typescript-eslint/no-namespace -- how expect-webdriverio is extended
  namespace ExpectWebdriverIO {
    // eslint-disable-next-line @typescript-eslint/no-unused-vars -- the parameters must match the original's
    interface Matchers<R, T> {
      /** The Java call throws that class or a subclass. The name may leave out the package. */
      toThrowJava(className: string, details?: ThrowDetails): Promise<void>;
      /** It looks like that picture or picture file. `browser`, an element or a capture gets up to 5 s to do so. */
      toMatchPicture(expected: Picture | string, options?: CompareOptions): Promise<void>;
      /** The same, against the picture of that name that was approved for the device's profile. */
      toMatchBaseline(name: string, options?: CompareOptions): Promise<void>;
      /** The frames from `measureFrames` are within every limit. With no frames it fails, even under `not`. */
      toMeetFrameBudget(budget: FrameBudget): R;
    }
  }
}

interface MatcherContext {
  isNot?: boolean;
}

export const matchers = {
  async toThrowJava(
    this: MatcherContext,
    call: Promise<unknown>,
    className: string,
    details: ThrowDetails = {},
  ): Promise<Verdict> {
    const thrown = await call.then(
      () => undefined,
      (error: unknown) => {
        if (error instanceof JavaException) return error;
        throw error;
      },
    );
    const conditions = Object.entries(details).map(([name, value]) => `${name}: ${String(value)}`);
    const wanted = conditions.length > 0 ? `${className} (${conditions.join(', ')})` : className;
    const got = thrown ? `it threw ${thrown.message}` : 'it returned';
    return {
      pass: thrown !== undefined && fits(thrown, className, details),
      message: () => `Expected the call ${this.isNot ? 'not ' : ''}to throw ${wanted}, but ${got}`,
    };
  },

  async toMatchPicture(
    this: MatcherContext,
    received: Pictured,
    expected: Picture | string,
    options?: CompareOptions,
  ): Promise<Verdict> {
    const [subject, isNot] = [await subjectOf(received), Boolean(this.isNot)];
    const [picture, name] =
      typeof expected === 'string'
        ? [(await readPicture(expected)).picture, expected]
        : [expected, 'the expected picture'];
    const { actual, pass, message } = await matchPicture(subject, picture, name, options, isNot);
    if (pass || isNot) await attach(subject.source, actual);
    return { pass, message };
  },

  async toMatchBaseline(
    this: MatcherContext,
    received: Pictured,
    name: string,
    options?: CompareOptions,
  ): Promise<Verdict> {
    return matchBaseline(await subjectOf(received), name, options, Boolean(this.isNot));
  },

  toMeetFrameBudget(this: MatcherContext, frames: FrameMeasurement, budget: FrameBudget): Verdict {
    const judgement = judgeBudget(frames, budget);
    if ('cannotTell' in judgement) return { pass: Boolean(this.isNot), message: () => judgement.cannotTell };
    const wanted = `Expected ${frames.rendered} frames ${this.isNot ? 'not ' : ''}to meet the budget`;
    return { pass: judgement.isMet, message: () => `${wanted}, but ${judgement.figures.join(', ')}.` };
  },
};

function fits(thrown: JavaException, className: string, { message, errno, cause, exactly }: ThrowDetails): boolean {
  const said = thrown.javaMessage;
  const messageFits =
    message === undefined ||
    (message === null || said === null
      ? message === said
      : typeof message === 'string'
        ? said.includes(message)
        : message.test(said));
  return (
    thrown.isA(className, { exactly }) &&
    messageFits &&
    (errno === undefined || thrown.errno === errno) &&
    (cause === undefined || thrown.cause?.isA(cause) === true)
  );
}
