import { JavaException } from '../bridge/java-exception.js';
import { type CompareOptions, comparePictures, differencePicture } from '../measure/compare-pictures.js';
import { encodePng } from '../measure/picture-files.js';
import type { Picture } from '../measure/picture.js';
import { poll } from '../support/wait.js';
import type { Capture } from './captures.js';
import { currentCheck } from './check.js';
import { attach } from './recording.js';

/** A frame takes a few vsyncs to reach the screen, and much longer on a busy emulator. */
const PICTURE_LIMIT_MS = 5000;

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
    }
  }
}

interface Verdict {
  pass: boolean;
  message: () => string;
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
    const source = 'take' in received ? received.source : 'the picture';
    const look = async () => {
      const actual = 'take' in received ? await received.take() : received;
      return { actual, ...comparePictures(expected, actual, options) };
    };
    const isSettled = ({ matches }: { matches: boolean }): boolean => matches !== Boolean(this.isNot);
    const { actual, matches, summary, differing } = await poll(
      look,
      isSettled,
      'take' in received ? PICTURE_LIMIT_MS : 0,
    );
    if (matches || this.isNot) await attach(source, actual);
    else
      await attachDifference(source, { expected, actual, diff: differing && differencePicture(expected, differing) });
    return {
      pass: matches,
      message: () => `Expected ${source} ${this.isNot ? 'not ' : ''}to match the expected picture, but ${summary}.`,
    };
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

/** In the form that Allure shows with a slider. */
async function attachDifference(source: string, pictures: Record<string, Picture | undefined>): Promise<void> {
  const form: Record<string, string> = {};
  for (const [role, picture] of Object.entries(pictures)) {
    if (picture) form[role] = `data:image/png;base64,${(await encodePng(picture)).toString('base64')}`;
  }
  currentCheck().attach(source, 'application/vnd.allure.image.diff', JSON.stringify(form));
}
