import { owners } from './check.js';

type Matcher = (this: never, ...args: never[]) => unknown;

/** `expect` itself puts a `then` and a `catch` on a matcher's promise. Any more are the spec's. */
const CALLS_BY_EXPECT = 2;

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
  const chain: Promise<unknown>[] = [];
  // `await` calls `then` only on a promise of another class, and what `then` returns is of this class too.
  class Watched<T> extends Promise<T> {
    override then<A, B>(...handlers: Parameters<Promise<T>['then']>): Promise<A | B> {
      const next = super.then(...handlers) as Promise<A | B>;
      chain.push(next);
      return next;
    }
  }
  const promise = {
    isAwaited: () => chain.length > CALLS_BY_EXPECT,
    silence: () => void Promise.prototype.then.call(chain.at(-1) ?? result, undefined, () => undefined),
  };
  const error = new Error(`${name} was not awaited, so it checked nothing. Write: await expect(...).${name}(...)`);
  owners.getStore()?.expectAwaited(promise, error);
  return Watched.resolve(result);
}
