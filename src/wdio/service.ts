import type { Capabilities, Options, Services } from '@wdio/types';
import type { Config } from '../config/config.js';
import type { Worker } from '../run/worker/worker.js';
import { ExitCode } from '../support/errors.js';
import type { LaunchedRun } from './launcher.js';
import { severe } from './severe.js';

/** They win over droidproof.config.ts. The specs are those of the WebdriverIO config. */
export type ServiceOptions = Omit<Config, 'specs'>;

/**
 * Provides devices, Appium and the fixture to a WebdriverIO run, and records its checks.
 * Its code is loaded with import(), which gives a CommonJS config the same copy of the package as the specs.
 */
export class DroidproofService implements Services.ServiceInstance {
  private launched?: LaunchedRun;
  private worker?: Worker;

  constructor(private readonly settings: ServiceOptions = {}) {}

  /** Turns the config's one capability into one for each device, with a worker each. */
  async onPrepare(config: Options.Testrunner, capabilities: Capabilities.TestrunnerCapabilities): Promise<void> {
    try {
      const { startRunInLauncher } = await import('./launcher.js');
      this.launched = await startRunInLauncher(config, this.settings);
    } catch (error) {
      throw severe(error);
    }
    const { SHIFT_CAPABILITY } = await import('../run/protocol.js');
    const { FEED_SPEC } = await import('../run/worker/feed-file.js');
    const all = capabilities as object[];
    const [base] = all.splice(0);
    all.push(...this.launched.addresses.map((address) => ({ ...base, [SHIFT_CAPABILITY]: address })));
    Object.assign(config, { specs: [FEED_SPEC], exclude: [], maxInstances: all.length, specFileRetries: 0, bail: 0 });
  }

  /** A worker's id starts with the position of its capability. */
  onWorkerEnd(workerId: string): void {
    this.launched?.workerEnded(parseInt(workerId, 10));
  }

  async onComplete(): Promise<void> {
    const exitCode = (await this.launched?.finish()) ?? ExitCode.passed;
    if (exitCode !== ExitCode.passed) throw severe('The run did not pass; see its summary above.');
  }

  async beforeSession(config: Options.Testrunner, capabilities: object): Promise<void> {
    try {
      (await import('./spec-api.js')).shareWithCommonJs();
      const { Worker } = await import('../run/worker/worker.js');
      this.worker = await Worker.start(config, capabilities as Record<string, unknown>);
    } catch (error) {
      // WebdriverIO would go on to open a session on whatever server the config names.
      console.error(error);
      process.exit(1);
    }
  }

  async before(): Promise<void> {
    const { addMatchers, watchWdioMatchers } = await import('./spec-api.js');
    watchWdioMatchers();
    addMatchers();
    await this.worker?.sessionOpened();
  }

  async after(): Promise<void> {
    await this.worker?.specsEnded();
  }

  async afterSession(): Promise<void> {
    await this.worker?.sessionEnded();
  }
}
