import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import Mocha from 'mocha';
import type { Referee } from '../mocha/referee.js';
import { prepareToLoad } from '../mocha/spec-loading.js';
import { withRepeatCounts } from './wdio-features.js';

// Mocha wants all its files before it starts, but it reads the root's list of suites as it goes. So each file is followed
// by a gate: a suite whose hook fetches the next file, and adds that and another gate.

export interface FedFile {
  file: string;
  /** The full titles of the tests to run. */
  titles: Set<string>;
  onLoadError(error: unknown): Promise<void>;
}

export interface Feeder {
  ui?: Mocha.MochaOptions['ui'];
  referee: Referee;
  nextFile(): Promise<FedFile | undefined>;
}

let loads = 0;
let earlierFailures = 0;

export function feedSpecs(root: Mocha.Suite, feeder: Feeder): void {
  // Marked as a root, it adds nothing to titles and is left out by reporters.
  const gate = Object.assign(new Mocha.Suite('', root.ctx), { root: true, parent: root });
  root.suites.push(gate);
  // Mocha passes over a suite with no test.
  gate.addTest(new Mocha.Test('the next spec file'));
  feeder.referee.addOwnHook(gate, 'beforeAll', async () => {
    gate.tests.pop();
    const next = await feeder.nextFile();
    if (!next) return;
    if (!root.bail()) setFailuresAside(feeder.referee.runner!);
    await load(root, next, feeder).then(
      (suite) => root.suites.push(suite),
      (error: unknown) => next.onLoadError(error),
    );
    feedSpecs(root, feeder);
  });
}

/** Mocha bails on the whole run's count, but a suite that bails is not to do so for an earlier file's failures. */
function setFailuresAside(runner: Mocha.Runner): void {
  if (runner.failures === 0) return;
  if (earlierFailures === 0) runner.prependOnceListener('end', () => (runner.failures += earlierFailures));
  earlierFailures += runner.failures;
  runner.failures = 0;
}

/**
 * Puts a file's tests and hooks in a root of their own, so that its top-level hooks reach no other file. They are made
 * by Mocha's own `it` and hooks: WebdriverIO's pass no `done`, keep a second time limit, and swallow some errors.
 */
async function load(root: Mocha.Suite, { file, titles }: FedFile, { ui, referee }: Feeder): Promise<Mocha.Suite> {
  const mocha = new Mocha({ ui });
  const { suite } = mocha;
  suite.parent = root;
  suite.timeout(root.timeout()).slow(root.slow()).bail(root.bail());
  Object.setPrototypeOf(suite.ctx, root.ctx);
  prepareToLoad(mocha, file, withRepeatCounts);
  // A retry loads the file again, whichever kind of module it is.
  delete createRequire(import.meta.url).cache[file];
  await referee.whileLoading(suite, () => import(`${pathToFileURL(file).href}?load=${++loads}`));
  keepOnly(suite, titles);
  return suite;
}

function keepOnly(suite: Mocha.Suite, titles: Set<string>): void {
  suite.tests = suite.tests.filter((test) => titles.has(test.fullTitle()));
  for (const child of suite.suites) keepOnly(child, titles);
}
