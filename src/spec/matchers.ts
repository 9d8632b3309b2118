import { JavaException } from '../bridge/java-exception.js';
import type { CompareOptions } from '../measure/compare-pictures.js';
import type { Picture } from '../measure/picture.js';
import { matchBaseline } from './baselines.js';
import type { Capture } from './captures.js';
import { matchPicture, subjectOf, type Verdict } from './picture-matching.js';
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
      /** The picture is the expected one. A capture is taken again until it is, for up to 5 s. */
      toMatchPicture(expected: Picture, options?: CompareOptions): Promise<void>;
      /** The same, against the picture of that name that was approved for the device's profile. */
      toMatchBaseline(name: string, options?: CompareOptions): Promise<void>;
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
    received: Capture | Picture,
    expected: Picture,
    options?: CompareOptions,
  ): Promise<Verdict> {
    const [subject, isNot] = [subjectOf(received), Boolean(this.isNot)];
    const { actual, pass, message } = await matchPicture(subject, expected, 'the expected picture', options, isNot);
    if (pass || isNot) await attach(subject.source, actual);
    return { pass, message };
  },

  toMatchBaseline(
    this: MatcherContext,
    received: Capture | Picture,
    name: string,
    options?: CompareOptions,
  ): Promise<Verdict> {
    return matchBaseline(subjectOf(received), name, options, Boolean(this.isNot));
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
