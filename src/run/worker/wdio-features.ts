// What WebdriverIO's own `it` and hooks add to Mocha's, for specs that are loaded without them.
import type { Frameworks, Options } from '@wdio/types';
import { executeHooksWithArgs } from '@wdio/utils';
import { SnapshotService } from 'expect-webdriverio';
import { withLimit } from '../../support/wait.js';
import { asError } from '../mocha/failure.js';
import { type HookKind, isSkip, kindOf } from '../mocha/step.js';

type Callback = (this: Mocha.Context, ...args: unknown[]) => unknown;

/** What its types leave out. */
interface Snapshots {
  currentFilePath?: string;
  currentTestName?: string;
  client: { snapshotStateMap: Map<string, unknown>; clearTest(file: string, test: string): void };
}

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
  config: Options.Testrunner & Pick<WebdriverIO.Config, 'mochaOpts'>,
  runnable: Mocha.Runnable,
  run: () => Promise<unknown>,
): Promise<unknown> {
  const kind = kindOf(runnable);
  const [type, name] = kind === 'test' ? (['Test', []] as const) : (['Hook', [HOOK_NAMES[kind]]] as const);
  const context = runnable.ctx?.runnable(runnable);
  const test = { ...runnable, parent: runnable.parent?.title };
  // They reject only for a skip, which Mocha has noted by then.
  const call = async (when: 'before' | 'after', ...rest: unknown[]): Promise<unknown> => {
    const hook = `${when}${type}` as const;
    const called = executeHooksWithArgs(hook, config[hook], [test, context, ...rest, ...name]).catch(() => []);
    const limitMs = Number(config.mochaOpts?.timeout) || 0;
    if (limitMs > 0) await withLimit(called, limitMs, () => new Error(`The config's ${hook} took over ${limitMs} ms.`));
    return called;
  };

  if (context) context.wdioRetries = 0;
  await call('before');
  if (kind === 'test') forgetEarlierSnapshots();
  const thrown = await run();
  const [error, skipped] = [thrown && !isSkip(thrown) ? asError(thrown) : undefined, runnable.pending];
  const attempts = Number(context?.wdioRetries ?? 0);
  const result: Partial<Frameworks.TestResult> & { skipped: boolean } = {
    ...{ error, skipped, passed: !error && !skipped },
    ...{ duration: runnable.duration ?? 0, retries: { attempts, limit: attempts } },
  };
  await call('after', result);
  // A hook may fail the test by setting that.
  return thrown ?? (result.error as unknown);
}

/** Snapshots are numbered within a test, so a retry would otherwise write new ones instead of comparing. */
function forgetEarlierSnapshots(): void {
  const {
    client,
    currentFilePath: file,
    currentTestName: test,
  } = (SnapshotService as unknown as { initiate(): Snapshots }).initiate();
  if (file && test && client.snapshotStateMap.has(file)) client.clearTest(file, test);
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
