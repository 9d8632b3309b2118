import { randomUUID } from 'node:crypto';
import { asError, describeFailures, type Ending } from '../../run/mocha/failure.js';
import { applyFocus, focusRefusal, testsIn } from '../../run/mocha/focus.js';
import type { Arena } from '../../run/mocha/ledger.js';
import { onRunner } from '../../run/mocha/reach-runner.js';
import { Referee } from '../../run/mocha/referee.js';
import { Attempt, type Scope } from '../../run/mocha/scopes.js';
import { currentStep, isSkip } from '../../run/mocha/step.js';
import { plannedCheck, type PlannedCheck } from '../../run/plan.js';
import { recordedPath } from '../../run/recorder.js';
import { RunningCheck } from '../../run/worker/running-check.js';
import { distinct } from '../../support/distinct.js';
import { addFocus, addResult, FOLDER_VARIABLE } from './results.js';
import { SessionDevice } from './session-device.js';

/** What stands for a try until it has ended. */
const CUT_SHORT = "Its worker ended while it was running. WebdriverIO's own output says why.";

/** A worker's part. A test becomes a check when it or its hooks first use droidproof; the others may be on any platform. */
export class OwnAppChecks implements Arena {
  /** Set once it is open. */
  session!: WebdriverIO.Browser;
  private readonly folder = process.env[FOLDER_VARIABLE] ?? '';
  private readonly referee = new Referee(this);
  private readonly wdioErrors = new WeakMap<Scope, Error>();
  /** The tests of which a try has been a check. */
  private readonly checks = new WeakSet<Mocha.Test>();

  constructor(config: { mochaOpts?: object }) {
    onRunner((config.mochaOpts ??= {}), (runner) => this.follow(runner));
  }

  isCheck(): boolean {
    return true;
  }

  isJudged(scope: Scope): boolean {
    return scope.record !== undefined;
  }

  newRecord(scope: Scope, halt: () => never): RunningCheck {
    // The id only names the folder of its attachments, which no other worker or try may share.
    const assigned = { id: `${scope instanceof Attempt ? scope.test.title : 'hooks'} ${randomUUID()}`, attempt: 1 };
    const setting = { iterations: 1, samplingMs: 0, runFolder: this.folder };
    const record = new RunningCheck(assigned, new SessionDevice(this.session), setting, halt);
    if (scope instanceof Attempt) {
      const { startedAt } = scope;
      this.write(scope, record, {
        failures: [],
        keptFromRunning: { error: new Error(CUT_SHORT) },
        startedAt,
        durationMs: 0,
      });
    }
    return record;
  }

  /** WebdriverIO keeps some errors from Mocha, such as those of `expect.soft`. */
  noteWdioError(error: unknown): void {
    const scope = currentStep()?.scope;
    if (scope && error && !isSkip(error)) this.wdioErrors.set(scope, asError(error));
  }

  leave(scope: Scope): Promise<Error | undefined> {
    return Promise.resolve(this.wdioErrors.get(scope));
  }

  report(attempt: Attempt, record: () => RunningCheck): Promise<void> {
    if (attempt.record) this.checks.add(firstTryOf(attempt.test));
    if (this.checks.has(firstTryOf(attempt.test))) this.write(attempt, record(), attempt);
    return Promise.resolve();
  }

  settle(): Promise<void> {
    return this.referee.settle();
  }

  private write({ test }: Attempt, record: RunningCheck, ending: Ending): void {
    const { id: key, device, samples } = record;
    const twins = test.parent?.tests.filter(({ title }) => title === test.title).map(firstTryOf) ?? [];
    // A worker's id starts with the position of its capability.
    const copy = `${parseInt(process.env.WDIO_WORKER_ID ?? '', 10)} ${twins.indexOf(firstTryOf(test))}`;
    const outcome = record.outcome(ending);
    addResult(this.folder, { key, copy, device: device.info, check: checkOf(test), outcome, samples });
  }

  private follow(runner: Mocha.Runner): void {
    const { referee } = this;
    const root = runner.suite;
    const refusal = this.noteFocus(root);
    referee.follow(runner);
    if (refusal) referee.addOwnHook(root, 'beforeAll', () => Promise.reject(new Error(refusal)));
    // This is how the project's reporters and exit code hear of a test that failed after Mocha had passed it.
    referee.addOwnHook(root, 'afterAll', async () => {
      referee.endSuite(root);
      await referee.settle();
      const { unseen } = referee;
      const { reason, trace } = describeFailures(unseen);
      if (unseen.length > 0) throw Object.assign(new Error(reason), { stack: trace });
    });
  }

  /** Returns why `.only` is refused, if it is. */
  private noteFocus(root: Mocha.Suite): string | undefined {
    const leftOut = applyFocus(root)?.map(checkOf);
    if (!leftOut) return undefined;
    const files = distinct(testsIn(root).map(({ file = '' }) => file));
    for (const [index, file] of files.entries()) {
      // Several files may share a worker, and then one `.only` leaves out the others too.
      const own = leftOut.filter((check) => check.file === file || (index === 0 && !files.includes(check.file)));
      addFocus(this.folder, { file: recordedPath(file), leftOut: own.map(({ id }) => id) });
    }
    return focusRefusal(files);
  }
}

function firstTryOf(test: Mocha.Test): Mocha.Test {
  return (test as Mocha.Test & { retriedTest(): Mocha.Test | undefined }).retriedTest() ?? test;
}

function checkOf(test: Mocha.Test): PlannedCheck {
  return plannedCheck(test.file ?? '', test.titlePath(), false);
}
