// What WebdriverIO's own `it` and hooks add to Mocha's, for specs that are loaded without them.
import type { Frameworks, Options } from '@wdio/types';
import { executeHooksWithArgs } from '@wdio/utils';
import { asError } from '../mocha/failure.js';
import { type HookKind, isSkip, kindOf } from '../mocha/step.js';

type Callback = (this: Mocha.Context, ...args: unknown[]) => unknown;

const HOOK_NAMES: Record<HookKind, string> = {
  'before all': 'before',
  'before each': 'beforeEach',
  'after each': 'afterEach',
  'after all': 'after',
};
const DEFINERS = [
  ...Object.values(HOOK_NAMES),
  'it',
  'specify',
  'test',
  'suiteSetup',
  'setup',
  'teardown',
  'suiteTeardown',
];

/** Runs a test or a hook between the `beforeTest` and `afterTest`, or `beforeHook` and `afterHook`, of the config and its services. */
export async function betweenWdioHooks(
  config: Options.Testrunner,
  runnable: Mocha.Runnable,
  run: () => Promise<unknown>,
): Promise<unknown> {
  const kind = kindOf(runnable);
  const [type, name] = kind === 'test' ? (['Test', []] as const) : (['Hook', [HOOK_NAMES[kind]]] as const);
  const context = runnable.ctx?.runnable(runnable);
  const test = { ...runnable, parent: runnable.parent?.title };
  // They reject only for a skip, which Mocha has noted by then.
  const call = (when: 'before' | 'after', ...rest: unknown[]): Promise<unknown> =>
    executeHooksWithArgs(when + type, config[`${when}${type}`], [test, context, ...rest, ...name]).catch(() => []);

  if (context) context.wdioRetries = 0;
  await call('before');
  const thrown = await run();
  const [error, skipped] = [thrown && !isSkip(thrown) ? asError(thrown) : undefined, runnable.pending];
  const attempts = Number(context?.wdioRetries ?? 0);
  const result: Partial<Frameworks.TestResult> & { skipped: boolean } = {
    ...{ error, skipped, passed: !error && !skipped },
    ...{ duration: runnable.duration ?? 0, retries: { attempts, limit: attempts } },
  };
  await call('after', result);
  // That is where `expect.soft` puts its failures.
  return thrown ?? (result.error as unknown);
}

/** A number after a test's or a hook's function is how often that is called again, on the spot, while it throws. */
export function withRepeatCounts(definers: Record<string, unknown>): Record<string, unknown> {
  const wrap = (define: (...args: unknown[]) => unknown): unknown => {
    const accepting = (...args: unknown[]): unknown => {
      const [callback, count] = args.slice(-2);
      if (typeof callback !== 'function' || typeof count !== 'number') return define(...args);
      return define(...args.slice(0, -2), callback.length > 0 ? callback : repeating(callback as Callback, count));
    };
    return Object.assign(accepting, define);
  };
  const entries = Object.entries(definers);
  return Object.fromEntries(
    entries.map(([name, define]) => [name, DEFINERS.includes(name) ? wrap(define as never) : define]),
  );
}

function repeating(callback: Callback, count: number): Callback {
  return async function () {
    for (let repeats = 0; ; repeats++) {
      this.wdioRetries = repeats;
      try {
        return await callback.call(this);
      } catch (error) {
        if (repeats >= count || isSkip(error)) throw error;
      }
    }
  };
}
