import type { WatchedPromise } from '../../spec/check.js';
import { SWITCHED_OFF } from '../plan.js';
import type { RunningCheck } from '../worker/running-check.js';
import { asError, type Ending, type Failure, isInfrastructureFault } from './failure.js';

const UNHANDLED = 'A promise was rejected, and nothing awaited it:';

/** A span of a Mocha run that owns what is started in it: a suite, or one try of a check. */
export abstract class Scope {
  /** Made when it is first needed. */
  record?: RunningCheck;
  isOver = false;
  readonly failures: Failure[] = [];
  /** The error for which Mocha tries a check again, by `this.retries`. */
  retriedFor?: Error;
  /** A handler may yet be added to these, so they count only at the end. */
  readonly rejections = new Map<Promise<unknown>, unknown>();
  readonly matchers = new Map<WatchedPromise, Error>();

  constructor(readonly outer: SuiteScope | undefined) {}

  /** From the innermost to the root. */
  get suites(): SuiteScope[] {
    return this.outer ? [this.outer, ...this.outer.suites] : [];
  }

  /** Where a failure of its making goes now. */
  abstract get bearer(): Scope;

  get hasFailedForGood(): boolean {
    return this.failures.some(({ error }) => error !== this.retriedFor);
  }

  /** Returns whether it is news. */
  fail(failure: Failure): boolean {
    const isNew = !this.failures.some(({ error }) => error === failure.error);
    if (isNew) this.failures.push(failure);
    return isNew;
  }

  /** The error for the first of the matchers so far that nothing has awaited. */
  takeUnawaited(): Error | undefined {
    const unawaited = [...this.matchers].filter(([promise]) => !promise.isAwaited());
    this.matchers.clear();
    for (const [promise] of unawaited) promise.silence();
    return unawaited[0]?.[1];
  }

  takeRejection(): Failure | undefined {
    const reasons = [...this.rejections.values()];
    this.rejections.clear();
    return reasons.length > 0 ? { error: asError(reasons[0]), origin: UNHANDLED } : undefined;
  }
}

/** One try of a check, with its `beforeEach` and `afterEach` hooks. */
export class Attempt extends Scope implements Ending {
  readonly startedAt = new Date().toISOString();
  /** By `it.skip` or `describe.skip`. */
  readonly isSwitchedOff: boolean;
  durationMs = 0;
  skipped?: string;
  keptFromRunning?: Failure;
  earlierTries = 0;
  next?: Attempt;
  /** How often its reporting has begun. */
  reports = 0;
  /** It bears a failure of its suite, which a retry without the suite's other checks would not repeat. */
  isFinal = false;

  constructor(
    readonly test: Mocha.Test,
    outer: SuiteScope,
  ) {
    super(outer);
    this.isSwitchedOff = !test.fn;
    if (this.isSwitchedOff) this.skipped = SWITCHED_OFF;
  }

  get bearer(): Attempt {
    return this.next?.bearer ?? this;
  }

  get hasRun(): boolean {
    return this.skipped === undefined && !this.keptFromRunning;
  }

  /** By the device or a tool. */
  get isBroken(): boolean {
    return isInfrastructureFault(this);
  }

  /** Mocha forgives a try the one error that it retries for, and no other. */
  followWith(next: Attempt): void {
    this.next = next;
    next.earlierTries = this.earlierTries + 1;
    next.failures.push(...this.failures.filter(({ error }) => error !== this.retriedFor));
  }
}

/** A suite, with its `before` and `after` hooks. It has no result of its own, so its checks bear what goes wrong in it. */
export class SuiteScope extends Scope {
  /** Those that have ended, of its inner suites too. */
  readonly attempts: Attempt[] = [];
  /** The failure of a hook after which Mocha runs no more of it. */
  stoppedBy?: Failure;
  /** Its failures have been passed on. */
  isClosed = false;

  constructor(
    readonly suite: Mocha.Suite,
    outer: SuiteScope | undefined,
  ) {
    super(outer);
  }

  /** Its last check that ran and has a result that can stand, or failing that, its last. */
  get last(): Attempt | undefined {
    return this.attempts.findLast(({ hasRun, isBroken }) => hasRun && !isBroken) ?? this.attempts.at(-1);
  }

  get bearer(): Scope {
    return this.isClosed ? (this.last?.bearer ?? this.outer?.bearer ?? this) : this;
  }
}
