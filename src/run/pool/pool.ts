import type { DeviceInfo } from '../../devices/device-info.js';
import { Changes } from '../../support/changes.js';
import { messageOf } from '../../support/errors.js';
import type { RunDisplay } from '../display.js';
import type { PlannedCheck } from '../plan.js';
import type { Recorder } from '../recorder.js';
import type { Work } from '../work.js';
import { CheckQueue } from './check-queue.js';
import { FileChoice } from './file-choice.js';
import { Shift } from './shift.js';
import { labelled, type Station } from './station.js';

/** A station is given up after this many different faults with no check's result between them. */
const MOST_FAULTS_IN_A_ROW = 3;

/** Runs a worker for the shift, and resolves when that worker has gone. */
export type StartWorker = (shift: Shift) => Promise<void>;

export interface PoolOptions extends Work {
  /** How often a failed check is tried again. */
  retries: number;
  recorder: Recorder;
  display: RunDisplay;
}

interface Profile {
  queue: CheckQueue;
  inService: string[];
}

/** Keeps a worker at each station for as long as its profile has checks to run. */
export class Pool {
  private readonly profiles = new Map<string, Profile>();
  /** The device that each group was last seen to have. */
  private readonly groups = new Map<string, DeviceInfo>();
  private readonly shifts = new Set<Shift>();
  private readonly notes = new Set<string>();
  private readonly changes = new Changes();
  private stopped = false;

  constructor(
    private readonly stations: Station[],
    private readonly options: PoolOptions,
  ) {
    for (const station of stations) if (station.info) this.admit(station, labelled(station, station.info));
    for (const { errands } of stations) void errands?.closed().then(() => this.changes.announce());
  }

  /** Resolves when every check has a result, or no station is left to run it. */
  async run(startWorker: StartWorker, startFirst?: (shifts: Shift[]) => Promise<void>[]): Promise<void> {
    const shifts = this.stations.map((station) => this.newShift(station));
    const ends = startFirst?.(shifts) ?? shifts.map(startWorker);
    const losses = await Promise.all(shifts.map((shift, index) => this.keepBusy(shift, ends[index], startWorker)));
    if (!this.stopped) this.accountForUnrun((station) => losses[this.stations.indexOf(station)]);
  }

  /** Starts no more workers, takes no more results, and ends the open sessions. */
  async stop(): Promise<void> {
    if (this.stopped) return;
    this.stopped = true;
    for (const { errands } of this.stations) errands?.close();
    this.changes.announce();
    this.accountForUnrun(() => undefined);
    await Promise.all([...this.shifts].map((shift) => shift.cancel()));
  }

  /** Returns why the station was lost, if it was. */
  private async keepBusy(first: Shift, firstEnd: unknown, startWorker: StartWorker): Promise<string | undefined> {
    const { station } = first;
    const faults = new Set<unknown>();
    let shift = first;
    await firstEnd;
    for (;;) {
      await shift.end();
      this.shifts.delete(shift);
      if (shift.hasResults) faults.clear();
      if (shift.fault) {
        if (!shift.fault.check) shift.note(shift.fault.reason);
        // One check that breaks again and again says more about that check than about the station.
        faults.add(shift.fault.check ?? shift);
        // Until a worker joins there again, no retry is kept waiting for it.
        this.withdraw(station);
        if (faults.size >= MOST_FAULTS_IN_A_ROW) return this.retire(station, shift.fault.reason);
      }
      if (!(await this.awaitWork(station))) return undefined;
      // What broke another station, such as the adb server, may have reached this one while it was idle.
      const loss = await this.recover(station, shift.fault?.reason);
      if (loss !== undefined) return this.retire(station, loss);
      if (this.isFinished(station)) return undefined;
      await startWorker((shift = this.newShift(station)));
    }
  }

  private retire(station: Station, loss: string): string {
    this.withdraw(station);
    station.errands?.close(loss);
    const isTold = this.notes.has(`${station.name}: ${loss}`);
    this.note(`${station.name} was taken out of the run.${isTold ? '' : ` ${loss}`}`);
    return loss;
  }

  private newShift(station: Station): Shift {
    const shift = new Shift(station, {
      ...this.options,
      admit: (info) => this.admit(station, info),
      note: (text) => this.note(text),
      announce: () => this.changes.announce(),
    });
    this.shifts.add(shift);
    // A worker that is still waiting for its session when the others have finished is not waited for.
    const isOver = (): boolean => !this.shifts.has(shift) || this.isFinished(station);
    void this.changes.until(isOver).then(() => shift.dismiss());
    return shift;
  }

  /** Nobody waits for a station once there is nothing left for it to do. */
  private recover(station: Station, fault?: string): Promise<string | undefined> {
    const finished = this.changes.until(() => this.isFinished(station));
    return Promise.race([finished, station.recover(fault)]).then(() => undefined, messageOf);
  }

  /** An idle station waits while others are busy, as they may yet hand checks back. */
  private async awaitWork(station: Station): Promise<boolean> {
    await this.changes.until(() => {
      const profile = this.profileOf(station);
      return (
        !profile ||
        !!station.errands ||
        this.isFinished(station) ||
        profile.queue.hasWorkFor(station.name, profile.inService)
      );
    });
    return !this.isFinished(station);
  }

  private admit(station: Station, info: DeviceInfo): Profile {
    const { checks, recorder } = this.options;
    if (station.info?.profile !== info.profile) this.withdraw(station);
    station.info = info;
    this.groups.set(station.group, info);
    recorder.plan([info], checks);
    let profile = this.profiles.get(info.profile);
    if (!profile) {
      const queue = this.newQueue(info.profile, this.stations.filter(({ group }) => group === station.group).length);
      this.profiles.set(info.profile, (profile = { queue, inService: [] }));
    }
    if (!profile.inService.includes(station.name)) profile.inService.push(station.name);
    this.changes.announce();
    return profile;
  }

  private newQueue(profile: string, stations: number): CheckQueue {
    const wanted = (checks: PlannedCheck[]): PlannedCheck[] => checks.filter(({ isLeftOut }) => !isLeftOut);
    if (stations === 1) return new CheckQueue(wanted(this.options.checks));
    const files = this.options.longestFirst(profile);
    const expected = new Map(files.map(({ checks: [first], durationMs }) => [first?.file ?? '', durationMs]));
    return new CheckQueue(wanted(files.flatMap(({ checks }) => checks)), new FileChoice(expected, stations));
  }

  private withdraw(station: Station): void {
    const { inService = [] } = this.profileOf(station) ?? {};
    if (inService.includes(station.name)) inService.splice(inService.indexOf(station.name), 1);
    this.changes.announce();
  }

  /** Puts a group that was never reached on record too, so that its checks stand as broken. */
  private accountForUnrun(lossOf: (station: Station) => string | undefined): void {
    const { recorder } = this.options;
    for (const station of this.stations) {
      if (!this.groups.has(station.group)) this.admit(station, labelled(station, station.presumed));
      const [loss, { info }] = [lossOf(station), station];
      if (loss === undefined || !info) continue;
      const reason = `No device was left to run it. ${loss}`;
      for (const { check } of this.profileOf(station)?.queue.abandon() ?? []) recorder.explain(info, check.id, reason);
    }
  }

  private profileOf({ info, group }: Station): Profile | undefined {
    const known = info ?? this.groups.get(group);
    return known && this.profiles.get(known.profile);
  }

  private isFinished(station: Station): boolean {
    return this.stopped || (station.errands?.isOver ?? this.profileOf(station)?.queue.isDone ?? false);
  }

  private note(text: string): void {
    if (this.notes.has(text)) return;
    this.notes.add(text);
    this.options.recorder.note(text);
    this.options.display.warn(text);
  }
}
