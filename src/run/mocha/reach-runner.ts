type Fixture = (this: Mocha.Runner) => unknown;

/**
 * Calls back with the runner that WebdriverIO is about to make from these options, before it runs anything. Mocha gives its
 * runner to global fixtures as `this`, which holds whichever copy of Mocha the project has.
 */
export function onRunner(mochaOpts: object, use: (runner: Mocha.Runner) => void): void {
  const ours: Fixture = function () {
    use(this);
  };
  let others = (mochaOpts as { globalSetup?: Fixture | Fixture[] }).globalSetup ?? [];
  // WebdriverIO assigns the fixtures of `mochaOpts.require` later.
  Object.defineProperty(mochaOpts, 'globalSetup', {
    enumerable: true,
    configurable: true,
    get: () => [ours, others].flat(),
    set: (fixtures: typeof others) => (others = fixtures),
  });
}
