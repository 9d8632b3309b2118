import { fileURLToPath } from 'node:url';
import type { Frameworks, Options } from '@wdio/types';
import { sessionCapabilities } from '../devices/appium/session.js';
import { setCurrentCheck } from '../spec/check.js';
import { messageOf } from '../support/errors.js';
import { LOOPBACK } from '../support/ports.js';
import { printable } from '../support/text.js';
import { LeasedDevice } from './leased-device.js';
import { connectToRun, type Lease, PROFILE_CAPABILITY, type RunClient } from './protocol.js';
import { RunningCheck } from './running-check.js';

const DEFAULT_TIMEOUT_MS = 180_000;
const ITERATION_LIMIT_MS = 20_000;

type Config = Options.Testrunner & Pick<WebdriverIO.Config, 'mochaOpts'>;

/** droidproof's part of one WebdriverIO worker: one lease, and the checks of its spec files. */
export class Worker {
  private readonly device: LeasedDevice;
  private running?: { check: RunningCheck; setUpError?: Error };

  private constructor(
    private readonly run: RunClient,
    private readonly lease: Lease,
  ) {
    this.device = new LeasedDevice(lease);
  }

  /** Waits for a device, and points the session that is about to open at it. */
  static async start(config: Config, capabilities: Record<string, unknown>, specs: string[]): Promise<Worker> {
    const run = await connectToRun();
    // With its run gone, a worker has nobody to report to.
    void run.closed.then(() => process.exit(1));
    const files = specs.map((spec) => (spec.startsWith('file:') ? fileURLToPath(spec) : spec));
    const lease = await run.ask<Lease>({ type: 'lease', profile: String(capabilities[PROFILE_CAPABILITY]), files });
    Object.assign(capabilities, await sessionCapabilities(lease.info.id, lease.adbPort));
    Object.assign(config, { hostname: LOOPBACK, port: lease.appiumPort });
    const titles = lease.checks.map(({ fullTitle }) => fullTitle.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
    const timeout =
      Number(config.mochaOpts?.timeout ?? DEFAULT_TIMEOUT_MS) + (lease.iterations - 1) * ITERATION_LIMIT_MS;
    config.mochaOpts = { ...config.mochaOpts, timeout, grep: new RegExp(`^(?:${titles.join('|')})$`), invert: false };
    // The only place where a worker gets to see why its session was refused.
    config.transformResponse = (response) => {
      const refusal = (response.body as { value?: { error?: string; message?: string } } | undefined)?.value;
      if (refusal?.error && !('sessionId' in globalThis.browser && globalThis.browser.sessionId)) {
        void run.ask({ type: 'trouble', reason: printable(`Appium could not open a session: ${refusal.message}`) });
      }
      return response;
    };
    return new Worker(run, lease);
  }

  async beginCheck(context: Mocha.Context): Promise<void> {
    const planned = this.lease.checks.find(({ fullTitle }) => fullTitle === context.test?.fullTitle());
    if (!planned) return;
    const check = new RunningCheck(planned.id, this.device, this.lease, () => context.skip());
    this.running = { check };
    setCurrentCheck(check);
    await this.run.ask({ type: 'begin', check: `${planned.id} ${planned.title}` });
    // WebdriverIO only logs an error from a hook, and runs the test all the same.
    await this.device.beginCheck(planned.id).catch((error: unknown) => {
      this.running = { check, setUpError: error as Error };
    });
  }

  async endCheck({ error, duration, skipped }: Frameworks.TestResult & { skipped?: boolean }): Promise<void> {
    if (!this.running) return;
    const { check, setUpError } = this.running;
    this.running = undefined;
    setCurrentCheck(undefined);
    const wasAlive = !setUpError && (await this.device.bridge()).isOpen;
    // A crash while the check's objects are being released belongs to that check.
    const releaseError = await this.device
      .endCheck()
      .catch((failure: unknown) => (wasAlive ? (failure as Error) : undefined));
    const failure = setUpError ?? (error as Error | undefined) ?? releaseError ?? undefined;
    const outcome = check.outcome({ error: failure, skipped: skipped === true, durationMs: duration });
    if (setUpError) outcome.status = 'broken';
    await this.run.ask({ type: 'result', check: check.id, outcome, samples: check.samples });
  }

  /** A hook that skips or fails takes the checks of its suite with it. */
  async hookEnded(
    context: Mocha.Context,
    { error, skipped }: Frameworks.TestResult & { skipped?: boolean },
  ): Promise<void> {
    if (error)
      await this.run.ask({ type: 'trouble', reason: printable(`A hook of its spec failed: ${messageOf(error)}`) });
    if (!skipped) return;
    const tests: Mocha.Test[] = [];
    if (context.test?.title.startsWith('"before all"')) context.test.parent?.eachTest((test) => tests.push(test));
    else if (context.currentTest) tests.push(context.currentTest);
    for (const { id } of this.lease.checks.filter(({ fullTitle }) =>
      tests.some((test) => test.fullTitle() === fullTitle),
    )) {
      const outcome = {
        status: 'skipped',
        reason: 'Skipped by a hook of its spec.',
        evidence: this.lease.info.evidence,
        durationMs: 0,
      } as const;
      await this.run.ask({ type: 'result', check: id, outcome, samples: [] });
    }
  }

  close(): void {
    this.device.close();
  }
}
