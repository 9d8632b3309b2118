import { asError } from './failure.js';
import type { Ledger } from './ledger.js';
import type { Scope } from './scopes.js';
import { keepSoftFailuresApart } from './soft-failures.js';
import { currentStep, isSkip, kindOf, type Step } from './step.js';

/** The listeners that a runner puts on the process when it starts. */
interface Handlers {
  uncaught: (thrown: unknown) => void;
  unhandled: (reason: unknown, promise: Promise<unknown>) => void;
}

/** An exception is kept even from a check that has failed, as a later one may have added the listener that threw it. */
const MOST_FAILURES = 3;
const LATE = 'Something that it left running threw:';

/**
 * Gives each error that has no caller to the check or suite whose code it came from. Mocha would give an exception to
 * whichever test is running, or end the run, and would let a rejection pass.
 */
export function catchStrays(runner: Mocha.Runner, ledger: Ledger, latest: () => Step | undefined): void {
  const handlers = runner as unknown as Handlers;
  const { uncaught } = handlers;
  handlers.uncaught = (thrown) => {
    const step = latest();
    const maker = currentStep() ?? step;
    if (isSkip(thrown) && maker !== step) return;
    // A hook is not ended for another step's error, as that would keep the next checks from running.
    const endsStep = maker === step || (!maker?.scope.isOver && step?.runnable && kindOf(step.runnable) === 'test');
    if (!maker || (step?.isRunning && endsStep)) return uncaught(thrown);
    if (!isSkip(thrown))
      ledger.failBehindMocha(maker.scope.bearer, { error: asError(thrown), origin: LATE }, MOST_FAILURES);
  };

  const makers = new WeakMap<Promise<unknown>, Scope>();
  handlers.unhandled = (reason, promise) => {
    const scope = currentStep()?.scope;
    if (isSkip(reason)) return;
    if (!scope) return console.error('A promise that no check made was rejected, and nothing awaited it:', reason);
    makers.set(promise, scope);
    scope.rejections.set(promise, reason);
    if (scope.isOver) ledger.judgeRejections(scope);
  };
  process.on('rejectionHandled', (promise) => makers.get(promise)?.rejections.delete(promise));

  keepContextsApart(runner.suite.ctx);
  keepSoftFailuresApart();
}

/** Tests share their `this`, by which one that has ended would skip the next, or change its limit. */
function keepContextsApart(root: Mocha.Context): void {
  const shared = (Object.getPrototypeOf(root) as { runnable: (...args: unknown[]) => unknown }).runnable;
  Object.defineProperty(root, 'runnable', {
    configurable: true,
    value(this: Mocha.Context, ...args: unknown[]) {
      return (args.length === 0 ? currentStep()?.target : undefined) ?? shared.apply(this, args);
    },
  });
}
