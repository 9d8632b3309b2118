import type { Frameworks, Options, Services } from '@wdio/types';
import type { OwnAppChecks } from './own-app/checks.js';
import type { OwnAppOptions } from './own-app/options.js';
import type { OwnAppRun } from './own-app/run.js';
import { severe } from './severe.js';

/**
 * Adds frame and picture checks to a WebdriverIO project, and leaves its devices, sessions, specs and reporters alone.
 * Its code is loaded with import(), which gives a CommonJS config the same copy of the package as the specs.
 */
export class OwnAppService implements Services.ServiceInstance {
  private run?: OwnAppRun;
  private checks?: OwnAppChecks;

  constructor(private readonly settings: OwnAppOptions = {}) {}

  async onPrepare(config: Options.Testrunner): Promise<void> {
    const { OwnAppRun } = await import('./own-app/run.js');
    try {
      this.run = new OwnAppRun(config, this.settings);
    } catch (error) {
      throw severe(error);
    }
  }

  async onComplete(): Promise<void> {
    await this.run?.finish();
  }

  async beforeSession(config: Options.Testrunner): Promise<void> {
    (await import('./spec-api.js')).shareWithCommonJs();
    this.checks = new (await import('./own-app/checks.js')).OwnAppChecks(config);
  }

  async before(_capabilities: unknown, _specs: unknown, session: WebdriverIO.Browser): Promise<void> {
    (await import('./spec-api.js')).addMatchers();
    if (this.checks) this.checks.session = session;
  }

  afterTest(_test: Frameworks.Test, _context: unknown, { error }: Frameworks.TestResult): void {
    this.checks?.noteWdioError(error);
  }

  async after(): Promise<void> {
    await this.checks?.settle();
  }

  async afterSession(): Promise<void> {
    await this.checks?.settle();
  }
}
