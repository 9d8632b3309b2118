import { wdioCustomMatchers } from 'expect-webdriverio';
import * as api from '../index.js';
import { mustBeAwaited } from '../spec/awaiting.js';

/** Has a CommonJS spec get this copy of the package. It must come before the specs load. */
export function shareWithCommonJs(): void {
  Object.assign(globalThis, { [Symbol.for('droidproof')]: api });
}

/** One that is not awaited goes on trying for longer than its worker may live. */
export function watchWdioMatchers(): void {
  expect.extend(mustBeAwaited(wdioCustomMatchers));
}

export function addMatchers(): void {
  expect.extend(mustBeAwaited(api.matchers));
}
