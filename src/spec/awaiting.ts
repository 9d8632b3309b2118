import { owners } from './check.js';

type Matcher = (this: never, ...args: never[]) => unknown;

/** `expect` itself takes a matcher's result once, and then adds only ways to catch. Any other taker is the spec. */
const TAKERS_IN_EXPECT = 1;

/** The same matchers, of which one that gives a promise fails its check unless that is awaited. */
export function mustBeAwaited<All extends Record<string, Matcher>>(matchers: All): All {
  const watched = Object.entries(matchers).map(([name, matcher]) => [
    name,
    function (this: never, ...args: never[]) {
      const result = matcher.apply(this, args);
      return result instanceof Promise ? watch(name, result) : result;
    },
  ]);
  return Object.fromEntries(watched) as All;
}

function watch(name: string, result: Promise<unknown>): Promise<unknown> {
  let [last, takers] = [result, 0];
  // `await` calls `then` only on a promise of another class, and what `then` returns is of this class too.
  class Watched<T> extends Promise<T> {
    override then<A, B>(...handlers: Parameters<Promise<T>['then']>): Promise<A | B> {
      const next = super.then(...handlers) as Promise<A | B>;
      if (handlers[0]) takers++;
      last = next;
      return next;
    }
  }
  const promise = {
    isAwaited: () => takers > TAKERS_IN_EXPECT,
    silence: () => void Promise.prototype.then.call(last, undefined, () => undefined),
  };
  const error = new Error(`${name} was not awaited, so it checked nothing. Write: await expect(...).${name}(...)`);
  owners.getStore()?.expectAwaited(promise, error);
  return Watched.resolve(result);
}
