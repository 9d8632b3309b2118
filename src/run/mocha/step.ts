import { type Check, type Owner, owners, type WatchedPromise } from '../../spec/check.js';
import { Attempt, type Scope } from './scopes.js';

export type HookKind = 'before all' | 'before each' | 'after each' | 'after all';

/** Ends a hook that runs after its check. Mocha's own skip is an error in `after`, and switches an `afterEach` off for good. */
class Halt extends Error {}

/** Whether it was thrown only to end a test or a hook early. */
export function isSkip(thrown: unknown): boolean {
  return (
    thrown instanceof Halt || /^a?sync skip; aborting execution$/.test((thrown as Error | undefined)?.message ?? '')
  );
}

export function kindOf(runnable: Mocha.Runnable): HookKind | 'test' {
  if ((runnable as Mocha.Test).type === 'test') return 'test';
  return /^"(.*?)"/.exec(runnable.title)?.[1] as HookKind;
}

export function currentStep(): Step | undefined {
  const owner = owners.getStore();
  return owner instanceof Step ? owner : undefined;
}

/** One run of a test's or a hook's function, and the owner of all that it starts. With no runnable, the loading of a file. */
export class Step implements Owner {
  isRunning = false;
  private hasEnded = false;
  private limitCountsFrom = performance.now();

  constructor(
    readonly scope: Scope,
    readonly runnable: Mocha.Runnable | undefined,
    private readonly recordOf: (scope: Scope) => Check,
  ) {}

  /** What a file sets up as it loads may serve any check, so that is left to find the one that is running. */
  check(): Check | undefined {
    this.requireOpen();
    return this.runnable && this.recordOf(this.scope);
  }

  requireOpen(): void {
    if (!this.runnable || !this.scope.isOver) return;
    const what = this.scope instanceof Attempt ? 'check' : 'suite';
    throw new Error(`It went on using the device or the report after its ${what} had ended. Await all that it starts.`);
  }

  expectAwaited(promise: WatchedPromise, error: Error): void {
    if (!this.runnable || this.scope.isOver) return;
    this.recordOf(this.scope);
    this.scope.matchers.set(promise, error);
  }

  /** Has Mocha run it, and gives the error that Mocha found, if any. */
  run(runnable: Mocha.Runnable): Promise<unknown> {
    this.isRunning = true;
    return new Promise((resolve) => {
      (Object.getPrototypeOf(runnable) as Mocha.Runnable).run.call(runnable, (error?: unknown) => {
        [this.isRunning, this.hasEnded] = [false, true];
        resolve(error instanceof Halt ? undefined : error);
      });
    });
  }

  /** Waits with no time limit, and then has the whole of its limit again. */
  async offTheClock<T>(wait: Promise<T>): Promise<T> {
    if (!this.isRunning) return wait;
    this.runnable?.clearTimeout();
    const value = await wait;
    const [limitMs, now] = [this.target?.timeout(), performance.now()];
    // Mocha also holds the step's whole duration to the limit, so that has to grow.
    if (limitMs) this.target?.timeout(limitMs + Math.round(now - this.limitCountsFrom));
    this.limitCountsFrom = now;
    return value;
  }

  /** What `this.skip()` and `this.timeout()` act on. Once the step has ended, that is a copy that Mocha never sees. */
  get target(): Mocha.Runnable | undefined {
    if (!this.runnable || !this.hasEnded) return this.runnable;
    return Object.assign(Object.create(this.runnable) as Mocha.Runnable, { timer: undefined });
  }

  halt(): never {
    const { target } = this;
    if (!target || kindOf(target).startsWith('after')) throw new Halt('The hook was ended early.');
    return target.skip();
  }
}
