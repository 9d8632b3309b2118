import { relative } from 'node:path';

type FocusableSuite = Mocha.Suite & { hasOnly(): boolean; filterOnly(): void };

export function testsIn(suite: Mocha.Suite): Mocha.Test[] {
  const tests: Mocha.Test[] = [];
  suite.eachTest((test) => tests.push(test));
  return tests;
}

/** Does what Mocha does about `.only` before it runs, and returns the tests that this leaves out. Nothing if there is none. */
export function applyFocus(root: Mocha.Suite): Mocha.Test[] | undefined {
  if (!(root as FocusableSuite).hasOnly()) return undefined;
  const all = testsIn(root);
  (root as FocusableSuite).filterOnly();
  const kept = new Set(testsIn(root));
  return all.filter((test) => !kept.has(test));
}

/** Why a run with `.only` in these files is refused, if it is. */
export function focusRefusal(files: readonly string[], { CI = '' } = process.env): string | undefined {
  if (files.length === 0 || /^(|0|false)$/i.test(CI)) return undefined;
  const names = files.map((file) => relative('.', file)).join(', ');
  return `.only is refused when CI is set, as it leaves other checks out. Remove it from ${names}, and choose checks with --grep.`;
}
