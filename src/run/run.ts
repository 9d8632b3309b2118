import { parseDeviceChoice } from '../devices/choice.js';
import { prepareFleet } from '../devices/fleet.js';
import { requireKnownFaults } from '../devices/host/faults.js';
import { writeAllureReport } from '../report/allure.js';
import type { RunRecord } from '../report/run-record.js';
import { type Verdict, verdictOf } from '../report/verdict.js';
import { killAllChildren } from '../support/child.js';
import { ExitCode, InfrastructureError, InputError, messageOf } from '../support/errors.js';
import { Teardown } from '../support/teardown.js';
import { abortable } from '../support/wait.js';
import { findJdk, type Jdk, jdkTool } from '../toolchain/jdk.js';
import { Coordinator } from './coordinator.js';
import type { RunDisplay } from './display.js';
import { listSpecFiles, planChecks, type PlannedCheck, type Selection } from './plan.js';
import { Recorder } from './recorder.js';

export const DEFAULT_ITERATIONS = 3;

export interface RunOptions extends Selection {
  specFiles: string[];
  devices: string[];
  faults: string[];
  iterations: number;
  strict: boolean;
  out?: string;
}

export interface RunResult {
  record: RunRecord;
  folder: string;
  verdict: Verdict;
}

/** One run, from the plan to the reports. WebdriverIO runs the specs between `prepare` and `finish`. */
export class Run {
  private readonly teardown = new Teardown();
  private readonly recorder: Recorder;

  private constructor(
    private readonly options: RunOptions,
    private readonly checks: PlannedCheck[],
    private readonly jdk: Jdk,
    private readonly display: RunDisplay,
  ) {
    this.recorder = new Recorder(options.out);
  }

  /** Checks the options and loads the specs. Nothing is written or started unless they are good. */
  static async plan(options: RunOptions, display: RunDisplay): Promise<Run> {
    const { serials } = parseDeviceChoice(options.devices);
    requireKnownFaults(options.faults);
    if (options.faults.length > 0 && serials.length > 0) {
      throw new InputError('--fault works only on a host device that the run starts. Use --device host.');
    }
    const checks = planChecks(await display.step('Loading the specs', () => listSpecFiles(options.specFiles)), options);
    if (checks.length === 0) {
      throw new InfrastructureError(`Nothing was measured: ${whyEmpty(options)}`);
    }
    return new Run(options, checks, findJdk(), display);
  }

  get logFolder(): string {
    return this.recorder.logFolder;
  }

  /** Readies the devices, and returns the address that workers reach the run at. */
  async prepare(): Promise<string> {
    const { options, checks, display, recorder, teardown, logFolder } = this;
    const choice = parseDeviceChoice(options.devices);
    const devices = await prepareFleet({ choice, faults: options.faults, progress: display, teardown }, logFolder);
    recorder.plan(
      devices.map(({ info }) => info),
      checks,
    );
    const coordinator = new Coordinator(devices, checks, { recorder, display, iterations: options.iterations });
    teardown.add(() => coordinator.stop());
    return coordinator.start();
  }

  /** Something to stop before the devices are. */
  onFinish(step: () => unknown): void {
    this.teardown.add(step);
  }

  /** Stops everything, and closes the record. `error` is why the run ended early. */
  async stop(error?: string): Promise<RunRecord> {
    this.recorder.finish(error);
    await this.teardown.run();
    await killAllChildren();
    return this.recorder.run;
  }

  /** Stops everything and writes the reports. `hurry` gives up on Allure. */
  async finish(error?: string, hurry = new AbortController().signal): Promise<RunResult> {
    const { recorder, display } = this;
    await this.stop(error);
    const result = { record: recorder.run, folder: recorder.folder, verdict: verdictOf(recorder.run, this.options) };
    if (recorder.run.checks.length === 0) return result;
    try {
      const write = (): Promise<void> => writeAllureReport(recorder.run, recorder.folder, jdkTool(this.jdk, 'java'));
      await abortable(display.step('Writing the report', write), hurry);
    } catch (failure) {
      if (!hurry.aborted) display.warn(messageOf(failure));
      if (result.verdict.exitCode === ExitCode.passed)
        result.verdict = { exitCode: ExitCode.infrastructure, headline: 'No report' };
    }
    return result;
  }
}

function whyEmpty({ grep, shard }: RunOptions): string {
  if (shard) return `shard ${shard.index}/${shard.count} has no spec file. Use fewer shards.`;
  if (grep) return `no check matches --grep ${grep.source}. It is matched against ids and titles, as in --grep MF-11.`;
  return 'the spec files hold no checks.';
}
