import type { Options } from '@wdio/types';
import { BridgeRefusal } from '../../bridge/java-exception.js';
import type { Calibration } from '../../record/run-record.js';
import { unowned } from '../../spec/check.js';
import { InfrastructureError, messageOf } from '../../support/errors.js';
import { printable } from '../../support/text.js';
import { type Failure, failuresOf } from '../mocha/failure.js';
import { testsIn } from '../mocha/focus.js';
import type { Arena } from '../mocha/ledger.js';
import { Attempt, type Scope, type SuiteScope } from '../mocha/scopes.js';
import { currentStep, kindOf } from '../mocha/step.js';
import type { AssignedCheck, RunClient } from '../protocol.js';
import { blameInfrastructure } from './blame.js';
import { DeviceScope } from './device-scope.js';
import type { LeasedDevice } from './leased-device.js';
import { timeReference } from './reference-work.js';
import { RunningCheck } from './running-check.js';
import { SessionTraffic } from './session-traffic.js';
import { betweenWdioHooks } from './wdio-features.js';

const LOST_SET_UP =
  "The fixture's process ended after a before hook had used it, and took with it what the hook had made. " +
  'The check needs its hooks to run again.';

/** Gives a worker's checks and hooks their device, and tells the run how each check ends. */
export class DeviceArena implements Arena {
  /** Set once the session is open. */
  device!: LeasedDevice;
  private assigned = new Map<string, AssignedCheck>();
  private readonly traffic: SessionTraffic;
  private readonly deviceScopes = new WeakMap<Scope, DeviceScope>();
  private readonly entries = new WeakMap<Scope, Promise<void>>();
  private readonly culprits = new WeakMap<Error, Error>();
  private isBroken = false;
  private toldCalibration?: Calibration;

  constructor(
    private readonly run: RunClient,
    private readonly config: Options.Testrunner,
    private readonly onBroken: () => void,
  ) {
    this.traffic = new SessionTraffic(config, (scope) => (this.deviceScopeOf(scope).isUsed = true));
  }

  assign(checks: AssignedCheck[]): void {
    this.assigned = new Map(checks.map((check) => [check.fullTitle, check]));
  }

  isCheck(test: Mocha.Test): boolean {
    return this.assigned.has(test.fullTitle());
  }

  isJudged(): boolean {
    return true;
  }

  newRecord(scope: Scope, halt: () => never): RunningCheck {
    const { id = 'root', attempt = 1, turn } = this.checkOf(scope) ?? {};
    const place =
      scope instanceof Attempt
        ? { id, attempt: attempt + scope.earlierTries }
        : { id: `${id} suite ${scope.suites.length}`, attempt };
    const awaitRound = turn && ((isRoundDue: boolean) => this.takeBreak(isRoundDue));
    return new RunningCheck({ ...place, turn }, this.deviceScopeOf(scope), this.run.lease, halt, awaitRound);
  }

  enter(scope: Scope, runnable: Mocha.Runnable): Promise<void> {
    // The root's hooks are WebdriverIO's own, or a plugin's. They get the device if they ask for it.
    if (!scope.outer) return Promise.resolve();
    const entered = scope instanceof Attempt ? this.entries.get(scope) : undefined;
    const entry = entered ?? this.ready(scope, kindOf(runnable) === 'after all');
    this.entries.set(scope, entry);
    return entry;
  }

  around(runnable: Mocha.Runnable, run: () => Promise<unknown>): Promise<unknown> {
    return runnable.parent?.parent ? betweenWdioHooks(this.config, runnable, run) : run();
  }

  async leave(scope: Scope): Promise<Error | undefined> {
    if (!this.entries.has(scope)) return undefined;
    await this.traffic.drain();
    return (await this.deviceScopeOf(scope).end()) ?? this.addReference(scope);
  }

  async report(attempt: Attempt, record: () => RunningCheck): Promise<void> {
    const [first] = failuresOf(attempt);
    const isRevision = attempt.reports > 1;
    // Once the shift is over, only an earlier check can still fail, and not for what the break has taken away.
    if (this.isBroken && (!isRevision || first?.error instanceof BridgeRefusal)) return;
    if (first) await this.blame(first);
    if (this.isBroken && attempt.isBroken) return;
    this.traffic.wasUsed = false;
    const check = record();
    const outcome = check.outcome(attempt);
    const retry = attempt.isBroken ? 'always' : attempt.isFinal ? 'never' : 'on request';
    const type = isRevision ? 'revision' : 'result';
    await this.tellCalibration();
    await this.run.ask({ type, check: check.id, outcome, samples: check.samples, retry });
    if (!attempt.isBroken) return;
    this.isBroken = true;
    this.onBroken();
  }

  private takeBreak(isRoundDue: boolean): Promise<boolean> {
    const reply = unowned(() => this.run.ask<boolean>({ type: 'break', isRoundDue }));
    return currentStep()?.offTheClock(reply) ?? reply;
  }

  /** Comes after the check's objects are released, so that what they cost is not put down to the device. */
  private async addReference(scope: Scope): Promise<Error | undefined> {
    const { record } = scope;
    const bridge = this.device.connection;
    // In a turn, the other side is the reference.
    if (!record?.samples.length || !bridge?.isOpen || this.checkOf(scope)?.turn) return undefined;
    try {
      record.reference = await timeReference(bridge);
      return undefined;
    } catch (error) {
      return error as Error;
    }
  }

  private async tellCalibration(): Promise<void> {
    const { calibration } = this.device.info;
    if (!calibration || calibration === this.toldCalibration) return;
    this.toldCalibration = calibration;
    await this.run.ask({ type: 'calibrated', calibration });
  }

  private async ready(scope: Scope, isAfterHook: boolean): Promise<void> {
    // If the worker dies in a suite's hook, that breaks the check next to it.
    const check = (isAfterHook && (scope as SuiteScope).last?.record) || this.checkOf(scope);
    if (check) await this.run.ask({ type: 'begin', check: check.id });
    const deviceScope = this.deviceScopeOf(scope);
    await deviceScope.enter().catch((cause: unknown) => {
      throw new InfrastructureError(messageOf(cause), { cause });
    });
    if (!isAfterHook && !deviceScope.isIntact) throw new InfrastructureError(LOST_SET_UP);
  }

  /** A try's check, or the first of a suite. */
  private checkOf(scope: Scope): AssignedCheck | undefined {
    const tests = scope instanceof Attempt ? [scope.test] : testsIn((scope as SuiteScope).suite);
    return tests.flatMap((test) => this.assigned.get(test.fullTitle()) ?? [])[0];
  }

  private deviceScopeOf(scope: Scope): DeviceScope {
    let known = this.deviceScopes.get(scope);
    if (!known) {
      const outer = scope.suites.find((suite) => this.entries.has(suite) || !suite.outer);
      const kind = scope instanceof Attempt ? 'check' : 'suite';
      known = new DeviceScope(this.device, kind, this.checkOf(scope)?.id ?? '', outer && this.deviceScopeOf(outer));
      this.deviceScopes.set(scope, known);
    }
    return known;
  }

  /** Several checks may bear one failure, which is looked into once. */
  private async blame(failure: Failure): Promise<void> {
    const { error } = failure;
    if (!this.culprits.has(error)) {
      const { culprit, dismissed } = await blameInfrastructure(error, this.device.link, this.traffic.wasUsed);
      for (const dialog of dismissed) await this.run.ask({ type: 'note', text: printable(`Dismissed ${dialog}.`) });
      this.culprits.set(error, culprit);
    }
    failure.error = this.culprits.get(error) ?? error;
  }
}
