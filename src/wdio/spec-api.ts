import * as api from '../index.js';
import { mustBeAwaited } from '../spec/awaiting.js';

/** Has a CommonJS spec get this copy of the package. It must come before the specs load. */
export function shareWithCommonJs(): void {
  Object.assign(globalThis, { [Symbol.for('droidproof')]: api });
}

export function addMatchers(): void {
  expect.extend(mustBeAwaited(api.matchers));
}
