import type { Options } from '@wdio/types';
import { messageOf } from '../../support/errors.js';
import { printable } from '../../support/text.js';
import { describeFailures } from '../mocha/failure.js';
import { onRunner } from '../mocha/reach-runner.js';
import { Referee } from '../mocha/referee.js';
import { currentStep } from '../mocha/step.js';
import { type Assignment, connectToRun, type Order, type RunClient, SHIFT_CAPABILITY } from '../protocol.js';
import { DeviceArena } from './device-arena.js';
import type { FedFile, Feeder } from './feed.js';
import type { LeasedDevice } from './leased-device.js';
import { describeRefusal, onSessionRefused } from './session-refusal.js';
import { aimSession, reachDevice } from './target.js';

const DEFAULT_TIMEOUT_MS = 180_000;
const ITERATION_LIMIT_MS = 20_000;

type Config = Options.Testrunner & Pick<WebdriverIO.Config, 'mochaOpts'>;

let current: Worker | undefined;

export function currentWorker(): Worker {
  if (current) return current;
  throw new Error('This worker has not joined a droidproof run.');
}

/** droidproof's part of one WebdriverIO worker: one session, and the spec files that the run hands it. */
export class Worker implements Feeder {
  readonly ui: Feeder['ui'];
  readonly referee: Referee;
  private readonly arena: DeviceArena;
  private device?: LeasedDevice;
  private hasLastingFailure = false;

  private constructor(
    private readonly run: RunClient,
    config: Config,
  ) {
    this.ui = config.mochaOpts?.ui;
    this.arena = new DeviceArena(run, config, () => this.referee.abort());
    this.referee = new Referee(this.arena);
  }

  /** Takes up its shift, and points the session that is about to open at that shift's device. */
  static async start(config: Config, capabilities: Record<string, unknown>): Promise<Worker> {
    const run = await connectToRun(String(capabilities[SHIFT_CAPABILITY]));
    delete capabilities[SHIFT_CAPABILITY];
    // With its run gone, a worker has nobody to report to.
    void run.closed.then(() => process.exit(1));
    const { target, iterations } = run.lease;
    await aimSession(target, config, capabilities);
    const timeout = Number(config.mochaOpts?.timeout ?? DEFAULT_TIMEOUT_MS) + (iterations - 1) * ITERATION_LIMIT_MS;
    // The run chooses the checks, and does the retrying.
    config.mochaOpts = { ...config.mochaOpts, timeout, grep: undefined, fgrep: undefined, invert: false, retries: 0 };
    const worker = (current = new Worker(run, config));
    onRunner(config.mochaOpts, (runner) => worker.referee.follow(runner));
    onSessionRefused(config, (error) => run.ask({ type: 'fault', reason: describeRefusal(error, target) }));
    process.on('exit', (code) => worker.exiting(code));
    return worker;
  }

  async sessionOpened(): Promise<void> {
    await this.run.ask({ type: 'session', sessionId: browser.sessionId });
    try {
      this.device = this.arena.device = await reachDevice(this.run.lease.target, browser);
      await this.run.ask({ type: 'join', info: this.device.info });
    } catch (error) {
      await this.reportFault(error);
    }
  }

  async nextFile(): Promise<FedFile | undefined> {
    await this.referee.settle();
    const assignment = await this.nextAssignment();
    if (!assignment) return undefined;
    this.arena.assign(assignment.checks);
    return {
      file: assignment.file,
      titles: new Set(assignment.checks.map(({ fullTitle }) => fullTitle)),
      onLoadError: (error) =>
        this.run.ask({ type: 'excuse', reason: printable(`Its spec file could not be loaded: ${messageOf(error)}`) }),
    };
  }

  async specsEnded(): Promise<void> {
    await this.referee.settle();
    // A plugin's hook on the root ends the whole Mocha run when it fails. The shift is otherwise over by now.
    const { stoppedBy } = this.referee;
    if (stoppedBy) await this.run.ask({ type: 'fault', reason: describeFailures([stoppedBy]).reason });
    // A link that travels over the session must be closed before the session is.
    this.device?.close();
  }

  async sessionEnded(): Promise<void> {
    await this.referee.settle();
    this.hasLastingFailure = await this.run.ask<boolean>({ type: 'session' });
  }

  private async nextAssignment(): Promise<Assignment | null> {
    for (;;) {
      const order = await this.run.ask<Order | null>({ type: 'next' });
      if (!order || !('restart' in order)) return order;
      await this.device?.restart().catch((error: unknown) => this.reportFault(error));
    }
  }

  private reportFault(error: unknown): Promise<void> {
    return this.run.ask({ type: 'fault', reason: printable(messageOf(error)) });
  }

  private exiting(code: number): void {
    // WebdriverIO's launcher would fail the run for a try that has been handed back.
    process.exitCode = this.hasLastingFailure ? 1 : 0;
    const scope = currentStep()?.scope;
    if (!scope) return;
    const reason = `Its worker ended because a spec called process.exit(${code}).\nThrow an error instead.`;
    // Node writes to a socket at once, if there is room.
    void this.run.ask({ type: 'fault', reason, check: scope.bearer.record?.id });
  }
}
