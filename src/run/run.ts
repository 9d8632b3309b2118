import type { RunOptions } from '../config/run-options.js';
import { countOf, parseDeviceChoice } from '../devices/fleet/choice.js';
import { requireKnownFaults } from '../devices/host/faults.js';
import { requireValidFarms } from '../devices/remote/farm.js';
import { endRun } from '../report/end-run.js';
import type { Findings } from '../regression/findings.js';
import { historyFolder } from '../regression/history/store.js';
import { KnownFailures } from '../regression/known/known-failures.js';
import type { RunRecord } from '../record/run-record.js';
import { killAllChildren } from '../support/child.js';
import { InputError } from '../support/errors.js';
import { Teardown } from '../support/teardown.js';
import { type Additions, readAdditions } from '../toolchain/additions/additions.js';
import { runAllure } from '../toolchain/allure-program.js';
import { provideFixture } from '../toolchain/fixture-apk.js';
import { findJdk } from '../toolchain/jdk.js';
import type { RunDisplay } from './display.js';
import { Coordinator } from './pool/coordinator.js';
import { Pool, type StartWorker } from './pool/pool.js';
import type { Station } from './pool/station.js';
import { prepareStations } from './pool/stations.js';
import { preloadWorker, runWorker } from './pool/worker-process.js';
import { Recorder } from './recorder.js';
import { Match } from './versus/match.js';
import { type ChosenDevices, parseSides, prepareSides } from './versus/sides.js';
import { planWork, type Work } from './work.js';

/** Has another launcher start a worker at each address, and returns when each of them ends. */
export type StartFirstWorkers = (addresses: string[]) => Promise<void>[];

/** One run, from the plan to the reports. */
export class Run {
  private readonly teardown = new Teardown();
  private readonly recorder: Recorder;
  private pool?: Pool;
  private match?: Match;

  private constructor(
    private readonly options: RunOptions,
    private readonly work: Work,
    private readonly display: RunDisplay,
    private readonly additions?: Additions,
    private readonly known?: KnownFailures,
  ) {
    this.recorder = new Recorder(options.out, known);
    const sampling = { iterations: options.iterations, budgetMs: options.samplingMs };
    Object.assign(this.recorder.run, {
      shard: work.shard,
      only: work.only,
      strict: options.strict || undefined,
      sampling,
    });
  }

  /** Checks the options and loads the specs. Nothing is written or started unless they are good. */
  static async plan(options: RunOptions, display: RunDisplay, { ignoresKnown = false } = {}): Promise<Run> {
    const choice = parseDeviceChoice(options.devices);
    requireValidFarms(choice.farms);
    requireKnownFaults(options.faults);
    if (options.versus) parseSides(options.devices, options.faults);
    else if (options.faults.length > 0 && countOf(choice) > choice.hosts.length) {
      throw new InputError('--fault works only on a host device that the run starts. Use --device host.');
    }
    const known = ignoresKnown ? undefined : KnownFailures.read(display);
    const additions = readAdditions(options.java);
    const work = await display.step('Loading the specs', () => planWork(options, historyFolder(options)));
    // Throws if there is none.
    const jdk = findJdk();
    // A mistake in the user's Java should not wait for an emulator to boot.
    if (additions) await provideFixture(jdk, display, additions);
    return new Run(options, work, display, additions, known);
  }

  /** Readies the devices, and runs the checks on them. */
  async execute(startFirstWorkers?: StartFirstWorkers): Promise<void> {
    const { options, work, display, recorder, teardown } = this;
    const { faults, iterations, samplingMs, retries, wdioConfig, versus, smallestChanges } = options;
    if (!startFirstWorkers) preloadWorker();
    const prepare = (devices: ChosenDevices): Promise<Station[]> => this.prepare(devices);
    const sides = versus && (await prepareSides(parseSides(options.devices, faults), faults, prepare));
    const stations = sides ?? (await prepare({ choice: parseDeviceChoice(options.devices), faults }));
    const coordinator = new Coordinator({ iterations, samplingMs, runFolder: recorder.folder });
    teardown.add(() => coordinator.stop());
    await coordinator.start();
    teardown.signal.throwIfAborted();
    const pool = (this.pool = new Pool(stations, { ...work, retries, recorder, display }));
    const startWorker: StartWorker = (shift) =>
      runWorker(shift, coordinator.expect(shift), recorder.logFolder, wdioConfig);
    const running = pool.run(
      startWorker,
      startFirstWorkers && ((shifts) => startFirstWorkers(shifts.map((shift) => coordinator.expect(shift)))),
    );
    this.match =
      sides && new Match(sides, { ...versus, smallestChanges, checks: work.checks, iterations, recorder, display });
    await Promise.all([running, this.match?.play()]);
  }

  /** Stops everything, and closes the record. `error` is why the run ended early. */
  async stop(error?: string): Promise<RunRecord> {
    await this.pool?.stop();
    this.match?.record();
    this.recorder.finish(error);
    await this.teardown.run();
    await killAllChildren();
    return this.recorder.run;
  }

  /** Stops everything and writes the reports. `hurry` gives up on Allure. */
  async finish(error?: string, hurry = new AbortController().signal): Promise<Findings> {
    const reporting = { smallestChange: this.options.smallestChanges, progress: this.display, runAllure, hurry };
    return endRun(await this.stop(error), this.recorder.folder, { ...this.options, known: this.known, ...reporting });
  }

  private prepare(devices: ChosenDevices): Promise<Station[]> {
    const { options, display, recorder, teardown, additions } = this;
    const onNote = (text: string): void => recorder.note(text);
    const setUp = { progress: display, teardown, emulator: options.emulator, additions, onNote };
    return prepareStations({ ...devices, ...setUp }, recorder.logFolder, options.capabilities);
  }
}
