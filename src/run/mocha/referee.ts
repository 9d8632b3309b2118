import { setImmediate as nextTurn } from 'node:timers/promises';
import { owners, provideCurrentCheck } from '../../spec/check.js';
import { errorCode } from '../../support/errors.js';
import { asError, type Failure } from './failure.js';
import { type Arena, Ledger } from './ledger.js';
import { Leftovers } from './leftovers.js';
import { Attempt, type Scope, SuiteScope } from './scopes.js';
import { takeSoftFailure } from './soft-failures.js';
import { currentStep, isSkip, kindOf, Step } from './step.js';
import { catchStrays } from './strays.js';

type HookedSuite = Mocha.Suite & { getHooks(kind: string): Mocha.Hook[] };

/**
 * Follows one Mocha run, and takes each check's result from Mocha's own events. Mocha's events cannot wait, so each test
 * and hook is held back until all that ended before it has been tidied up and reported.
 */
export class Referee {
  /** Set once the run has begun. */
  runner?: Mocha.Runner;
  private readonly ledger: Ledger;
  private readonly leftovers = new Leftovers();
  private readonly suites = new WeakMap<Mocha.Suite, SuiteScope>();
  /** The scope in which each test or hook last ran. */
  private readonly scopes = new WeakMap<Mocha.Runnable, Scope>();
  private readonly ownHooks = new WeakSet<Mocha.Runnable>();
  private root?: SuiteScope;
  private attempt?: Attempt;
  private step?: Step;
  private isAborted = false;

  constructor(private readonly arena: Arena) {
    this.ledger = new Ledger(arena, () => ((currentStep() ?? this.step) as Step).halt());
  }

  /** The failures that Mocha has not heard of. */
  get unseen(): Failure[] {
    return this.ledger.unseen;
  }

  /** The failure of a hook on the root, after which Mocha runs nothing. */
  get stoppedBy(): Failure | undefined {
    return this.root?.stoppedBy;
  }

  follow(runner: Mocha.Runner): void {
    this.runner = runner;
    this.root = this.scopeOf(runner.suite);
    provideCurrentCheck(() => this.step?.check());
    catchStrays(runner, this.ledger, () => this.step);
    runner
      .on('suite', () => this.endAttempt())
      .on('test', (test) => this.holdBack(test, this.beginAttempt(test) ?? this.scopeOf(test.parent!)))
      .on('hook', (hook) => this.onHook(hook))
      .on('retry', (test: Mocha.Test, error: unknown) => this.onRetry(test, asError(error)))
      .on('pending', (test) => this.onPending(test))
      .on('fail', (runnable, error) => this.onFail(runnable, asError(error)))
      .on('suite end', (suite) => this.endSuite(suite));
  }

  /** A hook with no time limit, which is no part of any check. */
  addOwnHook(suite: Mocha.Suite, kind: 'beforeAll' | 'afterAll', work: () => Promise<void>): void {
    suite[kind]('droidproof', work);
    this.ownHooks.add((suite as HookedSuite).getHooks(kind).at(-1)!.timeout(0));
  }

  /** What goes wrong in the code that a file starts as it loads is its suite's. */
  whileLoading<T>(suite: Mocha.Suite, load: () => T): T {
    return owners.run(new Step(this.scopeOf(suite), undefined, this.ledger.recordOf), load);
  }

  /** Waits for what ended checks have left running, and until each has been reported as it now stands. */
  async settle(): Promise<void> {
    await this.ledger.catchUp();
    const canStillFail = ({ bearer }: Scope): boolean => bearer.failures.length === 0 && this.arena.isJudged(bearer);
    if (!this.isAborted) await this.leftovers.wait(canStillFail);
    await nextTurn();
    await this.ledger.catchUp();
  }

  /** Runs nothing more but the `after` hooks that are due. */
  abort(): void {
    this.isAborted = true;
    this.runner?.abort();
  }

  endSuite(suite: Mocha.Suite): void {
    this.endAttempt();
    const scope = this.scopeOf(suite);
    if (scope.isOver) return;
    const unreached: Attempt[] = [];
    suite.eachTest((test) => {
      if (this.scopes.has(test) || !this.arena.isCheck(test)) return;
      const attempt = Object.assign(new Attempt(test, scope), { isOver: true });
      this.scopes.set(test, attempt);
      unreached.push(attempt);
    });
    this.ledger.closeSuite(scope, unreached);
  }

  private scopeOf(suite: Mocha.Suite): SuiteScope {
    let scope = this.suites.get(suite);
    if (!scope) this.suites.set(suite, (scope = new SuiteScope(suite, suite.parent && this.scopeOf(suite.parent))));
    return scope;
  }

  private beginAttempt(test: Mocha.Test): Attempt | undefined {
    const previous = this.attempt;
    this.endAttempt();
    if (!this.arena.isCheck(test)) return undefined;
    this.attempt = new Attempt(test, this.scopeOf(test.parent!));
    if (previous?.retriedFor) previous.followWith(this.attempt);
    this.scopes.set(test, this.attempt);
    return this.attempt;
  }

  private endAttempt(): void {
    if (this.attempt) this.ledger.closeAttempt(this.attempt);
    this.attempt = undefined;
    this.leftovers.forgetEnded();
  }

  private onHook(hook: Mocha.Hook): void {
    if (kindOf(hook).endsWith('all')) this.endAttempt();
    if (!this.ownHooks.has(hook)) this.holdBack(hook, this.attempt ?? this.scopeOf(hook.parent!));
  }

  private onRetry(test: Mocha.Test, error: Error): void {
    if (this.attempt?.test !== test) return;
    this.attempt.retriedFor = error;
    this.ledger.fail(this.attempt, { error });
  }

  private onPending(test: Mocha.Test): void {
    const attempt = this.attempt?.test === test ? this.attempt : this.beginAttempt(test);
    const hasRun = test.duration !== undefined;
    if (attempt) attempt.skipped ??= hasRun ? 'Skipped by its spec.' : 'Skipped by a hook of its spec.';
  }

  private onFail(runnable: Mocha.Runnable, error: Error): void {
    // A second call of `done` comes from the step that made it, which may be long past.
    const scope = currentStep()?.scope ?? this.scopes.get(runnable) ?? this.step?.scope;
    if (!scope || this.ownHooks.has(runnable)) return;
    // Mocha ends a test at an uncaught error, and then complains when the test ends by itself too.
    const isEcho = errorCode(error) === 'ERR_MOCHA_MULTIPLE_DONE' && scope.bearer.hasFailedForGood;
    if (isEcho) return;
    const failure = { error, origin: originOf(runnable, scope) };
    const kind = kindOf(runnable);
    if (kind !== 'test' && kind !== 'after all') this.scopeOf(runnable.parent!).stoppedBy = failure;
    this.ledger.fail(scope.bearer, failure);
  }

  private holdBack(runnable: Mocha.Runnable, scope: Scope): void {
    this.scopes.set(runnable, scope);
    runnable.run = (done) => void this.perform(runnable, scope).then(done);
  }

  /** Gives the error that Mocha is to go on with. */
  private async perform(runnable: Mocha.Runnable, scope: Scope): Promise<unknown> {
    const { arena, ledger } = this;
    const kind = kindOf(runnable);
    await ledger.catchUp();
    if (this.isAborted && kind === 'test') runnable.pending = true;
    if (runnable.isPending() || (this.isAborted && kind !== 'after all')) return undefined;
    const step = (this.step = new Step(scope, runnable, ledger.recordOf));
    try {
      await arena.enter?.(scope, runnable);
    } catch (error) {
      return error;
    }
    const run = async (): Promise<unknown> => {
      const began = performance.now();
      const thrown = await step.run(runnable);
      const soft = arena.isJudged(scope) ? takeSoftFailure() : undefined;
      const error = thrown && !isSkip(thrown) ? thrown : (soft ?? thrown);
      if (scope instanceof Attempt) scope.durationMs += Math.round(performance.now() - began);
      if (kind !== 'test') return error;
      const unawaited = scope.takeUnawaited();
      return runnable.pending ? error : (error ?? unawaited);
    };
    const error = await owners.run(step, () => arena.around?.(runnable, run).catch(asError) ?? run());
    // Mocha looks no further once a skip has been asked for, even if that was caught and something else then failed.
    if (error && runnable.pending && !isSkip(error)) {
      ledger.failBehindMocha(scope, { error: asError(error), origin: originOf(runnable, scope) });
    }
    return error;
  }
}

function originOf(runnable: Mocha.Runnable, scope: Scope): string | undefined {
  if (kindOf(runnable) === 'test') {
    return scope instanceof Attempt ? undefined : `The test "${runnable.title}", which was not planned, failed:`;
  }
  const suite = runnable.parent?.fullTitle();
  const { originalTitle = runnable.title } = runnable as Mocha.Hook;
  return `The ${originalTitle} ${suite ? `in "${suite}"` : 'at the top level'} failed:`;
}
