import { basename } from 'node:path';

type Definer = (...args: unknown[]) => unknown;

const HOOK_KINDS = ['beforeAll', 'beforeEach', 'afterEach', 'afterAll'] as const;

/** The `describe`, `it` and hooks of the file that is loading. */
let definers: Record<string, unknown> = {};
/** Adds a top-level hook of an imported module to a later file. */
const importedHooks: ((suite: Mocha.Suite) => void)[] = [];

/**
 * Readies a Mocha of its own for one spec file. A module is evaluated once, however many files import it, so the globals
 * that it may keep lead to whichever file is loading, and its top-level hooks go to each later one, as under plain Mocha.
 */
export function prepareToLoad(mocha: Mocha, file: string, adapt = (plain: typeof definers) => plain): void {
  const { suite } = mocha;
  const plain = {};
  suite.emit('pre-require', plain, file, mocha);
  definers = adapt(plain);
  for (const [name, definer] of Object.entries(definers)) {
    if (typeof definer !== 'function') continue;
    const own = (): Definer & Record<string, Definer> => definers[name] as never;
    const variants = Object.keys(definer).map((variant) => [
      variant,
      (...args: unknown[]) => own()[variant]?.(...args),
    ]);
    Reflect.set(
      globalThis,
      name,
      Object.assign((...args: unknown[]) => own()(...args), Object.fromEntries(variants)),
    );
  }

  for (const add of importedHooks) add(suite);
  for (const kind of HOOK_KINDS) {
    suite.on(kind, ({ title, fn }: Mocha.Hook) => {
      const name = title.replace(/^".*?" hook(: )?/, '');
      if (!isEvaluating(file)) importedHooks.push((later) => later[kind](name, fn));
    });
  }
}

/** Whether the code that is running was called by that file's top level, and not by that of a module that it imports. */
function isEvaluating(file: string): boolean {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = Infinity;
  const frames = (new Error().stack ?? '').split('\n');
  Error.stackTraceLimit = stackTraceLimit;
  const loader = frames.findIndex((frame) => frame.includes('node:internal/'));
  const topLevel = frames.at(loader < 0 ? -1 : loader - 1) ?? '';
  return [basename(file), encodeURI(basename(file))].some((name) => topLevel.includes(name));
}
