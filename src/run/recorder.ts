import { randomBytes } from 'node:crypto';
import { mkdirSync, readdirSync } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import type { DeviceInfo } from '../devices/device-info.js';
import { toJunit } from '../report/junit.js';
import {
  type Attempt,
  type Calibration,
  type CheckRecord,
  FORMAT,
  type MetricRecord,
  runId,
  type RunRecord,
} from '../record/run-record.js';
import type { KnownFailures } from '../regression/known/known-failures.js';
import { InputError, messageOf } from '../support/errors.js';
import { writeAtomically } from '../support/files.js';
import { failingStatement } from './failing-statement.js';
import { LEFT_OUT, type PlannedCheck, SWITCHED_OFF } from './plan.js';
import type { Outcome, Samples } from './protocol.js';

const SAVE_DELAY_MS = 250;
/** A large run is saved less often, so that saving neither slows it nor upsets its timing checks. */
const LARGEST_SHARE_SAVING = 0.02;
const CONCLUSIVE = ['passed', 'observed', 'failed'];
const NO_OUTCOME = {
  expectedByLevel: undefined,
  reason: undefined,
  trace: undefined,
  observations: undefined,
  attachments: undefined,
  reference: undefined,
};
const NOT_RUN = 'The run ended before this check ran.';

/** A check that no spec holds has no file. */
type RecordedCheck = Omit<PlannedCheck, 'file' | 'fullTitle'> & { file?: string };

/** Keeps a run's folder current, so that whenever the run stops, run.json has every planned check. */
export class Recorder {
  readonly run: RunRecord;
  readonly folder: string;
  private readonly began = performance.now();
  private readonly checks = new Map<string, CheckRecord>();
  private readonly unrun = new Set<CheckRecord>();
  private readonly samples = new Map<CheckRecord, Samples>();
  private replacements: MetricRecord[] = [];
  private saveDelayMs = SAVE_DELAY_MS;
  private saving?: NodeJS.Timeout;

  constructor(
    out: string | undefined,
    private readonly known?: KnownFailures,
  ) {
    const startedAt = new Date().toISOString().replace(/\.\d+/, '');
    const id = runId(startedAt, randomBytes(2).toString('hex'));
    this.run = { format: FORMAT, id, startedAt, complete: false, devices: [], checks: [], metrics: [] };
    this.folder = resolve(out ?? join('reports', id));
    claimFolder(this.folder);
    this.save();
  }

  get logFolder(): string {
    return join(this.folder, 'logs');
  }

  /** Each profile is to run every check. Until one has run, it stands as broken. */
  plan(devices: DeviceInfo[], planned: RecordedCheck[]): void {
    const checksBefore = this.run.checks.length;
    for (const { limits: _limits, evidence, ...record } of devices) {
      const { profile, id: device } = record;
      const alike = this.run.devices.filter((known) => known.profile === profile);
      if (!alike.some(({ id }) => id === device)) this.run.devices.push(record);
      if (alike.length > 0) continue;
      for (const { id, title, suite, file, pending, isLeftOut } of planned) {
        const isSkipped = pending || isLeftOut;
        const outcome = isSkipped
          ? { status: 'skipped' as const, reason: pending ? SWITCHED_OFF : LEFT_OUT }
          : { status: 'broken' as const, reason: NOT_RUN };
        const check = {
          id,
          title,
          profile,
          device,
          evidence,
          durationMs: 0,
          ...outcome,
          suite,
          file: file && recordedPath(file),
        };
        this.checks.set(keyOf(profile, id), check);
        this.run.checks.push(check);
        if (!isSkipped) this.unrun.add(check);
      }
    }
    if (this.run.checks.length > checksBefore) this.save();
    else this.saveSoon();
  }

  get remaining(): number {
    return this.unrun.size;
  }

  find(profile: string, id: string): CheckRecord | undefined {
    return this.checks.get(keyOf(profile, id));
  }

  /** A later try takes the place of an earlier one, which is kept among the check's attempts. */
  record(device: DeviceInfo, id: string, outcome: Outcome, samples: Samples): void {
    const check = this.find(device.profile, id);
    if (!check) return;
    const latest = { ...outcome, device: device.id };
    const isRetry = !this.unrun.delete(check) && this.samples.has(check);
    // A failure stands until a try has shown otherwise.
    const isOverruled = isRetry && check.status === 'failed' && !CONCLUSIVE.includes(outcome.status);
    if (isRetry) (check.attempts ??= []).push(attemptOf(isOverruled ? latest : check));
    if (!isOverruled) this.show(check, latest, samples);
    this.saveSoon();
  }

  /** Changes the result of the try that the check shows, if that is the one that this outcome is of. Returns whether it is. */
  revise(device: DeviceInfo, id: string, outcome: Outcome, samples: Samples): boolean {
    const check = this.find(device.profile, id);
    if (!check || check.startedAt !== outcome.startedAt) return false;
    this.show(check, outcome, samples);
    this.saveSoon();
    return true;
  }

  samplesOf(check: CheckRecord): Samples {
    return this.samples.get(check) ?? [];
  }

  /** These take the place of what the checks gave under the same names. */
  replaceMetrics(metrics: MetricRecord[]): void {
    this.replacements = metrics;
    this.save();
  }

  /** A check that has its result has failed on being run again, which makes it flaky. Only the first such try is kept. */
  noteFailedRepeat(device: DeviceInfo, id: string, outcome: Outcome): void {
    const check = this.find(device.profile, id);
    if (!check || [check, ...(check.attempts ?? [])].some(({ status }) => status === 'failed')) return;
    (check.attempts ??= []).push(attemptOf({ ...outcome, device: device.id }));
  }

  calibrate({ id, profile }: DeviceInfo, calibration: Calibration): void {
    const device = this.run.devices.find((known) => known.id === id && known.profile === profile);
    if (device) device.calibration = calibration;
    this.saveSoon();
  }

  note(text: string): void {
    (this.run.notes ??= []).push(text);
    this.saveSoon();
  }

  /** Says why a check has not run, if it has not. */
  explain(device: DeviceInfo, id: string, reason: string): void {
    const check = this.find(device.profile, id);
    if (check && this.unrun.has(check)) Object.assign(check, { device: device.id, reason });
  }

  finish(error: string | undefined): void {
    this.run.error = error;
    this.run.complete = error === undefined && this.unrun.size === 0;
    this.run.durationMs = Math.round(performance.now() - this.began);
    this.save();
  }

  private show(check: CheckRecord, outcome: Outcome, samples: Samples): void {
    Object.assign(check, NO_OUTCOME, outcome);
    check.statement = failingStatement(check);
    Object.assign(check, this.known?.marksOf(check));
    this.samples.set(check, samples);
  }

  private saveSoon(): void {
    this.saving ??= setTimeout(() => this.save(), this.saveDelayMs);
  }

  private save(): void {
    clearTimeout(this.saving);
    this.saving = undefined;
    const began = performance.now();
    this.run.metrics = metricsOf(this.samples, this.replacements);
    writeAtomically(join(this.folder, 'run.json'), `${JSON.stringify(this.run, null, 2)}\n`);
    writeAtomically(join(this.folder, 'junit.xml'), toJunit(this.run));
    this.saveDelayMs = Math.max(SAVE_DELAY_MS, (performance.now() - began) / LARGEST_SHARE_SAVING);
  }
}

/** A spec file's path as run.json has it. */
export function recordedPath(file: string): string {
  return relative('.', file).replaceAll(sep, '/');
}

function attemptOf({ device, status, durationMs, reason, startedAt, trace, attachments }: Attempt): Attempt {
  return { device, status, durationMs, reason, startedAt, trace, attachments };
}

function metricsOf(samplesByCheck: Map<CheckRecord, Samples>, replacements: MetricRecord[]): MetricRecord[] {
  const metrics = new Map<string, MetricRecord>();
  for (const [{ id, profile }, measured] of samplesByCheck) {
    for (const metric of measured) {
      const known = metrics.get(keyOf(profile, metric.name));
      if (known) known.samples.push(...metric.samples);
      else metrics.set(keyOf(profile, metric.name), { ...metric, samples: [...metric.samples], profile, check: id });
    }
  }
  for (const metric of replacements) metrics.set(keyOf(metric.profile, metric.name), metric);
  return [...metrics.values()];
}

function keyOf(profile: string, id: string): string {
  return `${profile} ${id}`;
}

/** Making `logs` is the claim: of two runs given the same folder, only one can. */
export function claimFolder(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
    if (readdirSync(folder).some((name) => !name.startsWith('.'))) throw new Error('it is not empty');
    mkdirSync(join(folder, 'logs'));
  } catch (cause) {
    throw new InputError(`Cannot write the run to ${folder}: ${messageOf(cause)}. Give --out a new or empty folder.`, {
      cause,
    });
  }
}
