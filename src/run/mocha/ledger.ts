import { setImmediate as nextTurn } from 'node:timers/promises';
import { unowned } from '../../spec/check.js';
import type { RunningCheck } from '../worker/running-check.js';
import type { Failure } from './failure.js';
import { Attempt, type Scope, type SuiteScope } from './scopes.js';

/** What a service does around Mocha's tests and hooks. */
export interface Arena {
  /** A failure of any other test counts as one of its suite. */
  isCheck(test: Mocha.Test): boolean;
  /** Whether what it leaves running is any of droidproof's business. */
  isJudged(scope: Scope): boolean;
  /** `halt` ends the test or hook that is running. */
  newRecord(scope: Scope, halt: () => never): RunningCheck;
  /** Before each test or hook. If it rejects, that fails without running. */
  enter?(scope: Scope, runnable: Mocha.Runnable): Promise<void>;
  /** Runs a test or a hook, and gives its error. */
  around?(runnable: Mocha.Runnable, run: () => Promise<unknown>): Promise<unknown>;
  /** Returns what went wrong with tidying up. */
  leave?(scope: Scope): Promise<Error | undefined>;
  /** Called again for the same try when something has been added to it. */
  report(attempt: Attempt, record: () => RunningCheck): Promise<void>;
}

/** Closes scopes one after another, passes what happened in suites on to checks, and has those reported. */
export class Ledger {
  /** The failures that Mocha has not heard of. */
  readonly unseen: Failure[] = [];
  private readonly toReport = new Set<Attempt>();
  private work: Promise<void> = Promise.resolve();

  constructor(
    private readonly arena: Arena,
    private readonly halt: () => never,
  ) {}

  readonly recordOf = (scope: Scope): RunningCheck => (scope.record ??= this.arena.newRecord(scope, this.halt));

  fail(scope: Scope, failure: Failure): void {
    if (scope.fail(failure) && scope instanceof Attempt && scope.reports > 0) this.toReport.add(scope);
  }

  /** After a first failure, others from the same scope are mostly its wreckage, and only so many are kept. */
  failBehindMocha(scope: Scope, failure: Failure | undefined, mostFailures = 1): void {
    if (!failure || scope.failures.length >= mostFailures) return;
    this.fail(scope, failure);
    const name = scope instanceof Attempt ? scope.test.fullTitle() : (scope as SuiteScope).suite.fullTitle();
    this.unseen.push({ ...failure, origin: `"${name}" failed. ${failure.origin ?? ''}`.trim() });
  }

  /** For a rejection in a scope that has ended. */
  judgeRejections(scope: Scope): void {
    void this.later(() => Promise.resolve(this.judgeRejection(scope)));
  }

  /** Resolves when all that has ended has been closed and reported. Nothing is reported while a check is running. */
  catchUp(): Promise<void> {
    return this.later(async () => {
      for (const attempt of this.toReport) {
        this.toReport.delete(attempt);
        // Counted first, so that a failure which comes while it is being reported has it reported again.
        attempt.reports++;
        await this.arena.report(attempt, () => this.recordOf(attempt));
      }
    });
  }

  closeAttempt(attempt: Attempt): void {
    attempt.isOver = true;
    void this.later(async () => {
      await this.tidy(attempt);
      this.enrol(attempt);
    });
    void this.catchUp();
  }

  /** `unreached` are those of its checks of which Mocha has said nothing. */
  closeSuite(scope: SuiteScope, unreached: Attempt[]): void {
    scope.isOver = true;
    void this.later(async () => {
      await this.tidy(scope);
      const stoppedBy = [scope, ...scope.suites].find((suite) => suite.stoppedBy)?.stoppedBy;
      // A check that is switched off stays so, unless it is needed to bear the failure.
      const wanted = unreached.filter(({ skipped }) => skipped === undefined);
      for (const attempt of wanted.length > 0 || scope.last ? wanted : unreached.slice(0, 1)) {
        attempt.keptFromRunning = stoppedBy
          ? { ...stoppedBy, origin: `Not run. ${stoppedBy.origin}` }
          : { error: new Error('Not run: Mocha stopped before it, as it does under bail.') };
      }
      for (const attempt of unreached) this.enrol(attempt);
      scope.isClosed = true;
      const { bearer } = scope;
      if (bearer === scope) return;
      const isTold = unreached.some(({ keptFromRunning }) => keptFromRunning);
      const untold = scope.failures.filter((failure) => failure !== stoppedBy || !isTold);
      for (const failure of untold) this.fail(bearer, failure);
      if (untold.length > 0 && bearer instanceof Attempt) {
        bearer.isFinal ||= scope.attempts.some(
          (other) => other !== bearer && other.hasRun && other.failures.length === 0,
        );
      }
      if (!scope.record) return;
      this.recordOf(bearer).inherit(scope.record, 'after');
      if (bearer instanceof Attempt) this.toReport.add(bearer);
    });
    void this.catchUp();
  }

  private async tidy(scope: Scope): Promise<void> {
    const error = await this.arena.leave?.(scope);
    if (this.arena.isJudged(scope)) this.failBehindMocha(scope, error && { error });
    // Node tells of an unhandled rejection, and of one that was handled after all, at the end of a turn.
    await nextTurn();
    const unawaited = scope.takeUnawaited();
    this.failBehindMocha(scope, unawaited && { error: unawaited });
    this.judgeRejection(scope);
    const needsLog = scope.failures.length > 0 || scope.record?.isInconclusive;
    if (needsLog && this.arena.isJudged(scope)) await this.recordOf(scope).attachLog();
  }

  private judgeRejection(scope: Scope): void {
    const rejection = scope.takeRejection();
    const bearer = scope instanceof Attempt ? scope : scope.bearer;
    if (this.arena.isJudged(bearer)) this.failBehindMocha(bearer, rejection);
  }

  private enrol(attempt: Attempt): void {
    for (const suite of attempt.suites) {
      suite.attempts.push(attempt);
      if (suite.record && !attempt.isSwitchedOff) this.recordOf(attempt).inherit(suite.record, 'before');
    }
    this.toReport.add(attempt);
  }

  private later(job: () => Promise<void>): Promise<void> {
    // With a result that could not be kept, the worker must not go on to end well.
    const giveUp = (error: unknown): never => {
      console.error(error);
      process.exit(1);
    };
    return (this.work = unowned(() => this.work.then(job).catch(giveUp)));
  }
}
