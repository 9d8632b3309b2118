// The shape of run.json. docs/reports.md describes each field.

export const FORMAT = 1;
export const STATUSES = ['passed', 'failed', 'broken', 'skipped', 'observed', 'inconclusive'] as const;

export type Status = (typeof STATUSES)[number];
export type Evidence = 'device' | 'aosp' | 'modelled';

/** How fast a device was, measured on it before the first check that needed to know. */
export interface Calibration {
  /** The display's interval. */
  refreshMs: number;
  /** The time within which 85% of a plain animation's frames follow the one before. */
  frameMs: number;
  /** The same for a TextureView whose every frame is read back. Absent if it showed none. */
  readBackFrameMs?: number;
  /** A round trip to the fixture. */
  callMs: number;
}

export interface DeviceRecord {
  id: string;
  profile: string;
  kind: 'host' | 'emulator' | 'phone' | 'remote';
  apiLevel: number;
  model?: string;
  fingerprint?: string;
  faults?: string[];
  /** The emulator's `-gpu` mode, where the run started it. */
  gpu?: string;
  /** The value of `--device` that asks for a device like it again, with no credentials. */
  choice?: string;
  /** A project opened the session itself, under OwnAppService, so `run` cannot repeat its checks. */
  ownApp?: boolean;
  calibration?: Calibration;
}

export interface Observation {
  name: string;
  actual: string;
  expected: string;
}

/** Allure's type for an attachment with the expected picture, the actual one and their difference. */
export const DIFFERENCE_TYPE = 'application/vnd.allure.image.diff';

export interface Attachment {
  name: string;
  type: string;
  /** Relative to the run's folder, with forward slashes. */
  path: string;
}

/** For each kind of the fixture's reference work, the milliseconds that one piece of it took in each of several rounds. */
export type Reference = Record<string, number[]>;

/** How a check stands to its entries in known-failures.json. It has at most one. `reason` is the entry's, and may be empty. */
export interface KnownMarks {
  /** It failed as an entry says, and so does not fail the run. */
  known?: { reason: string };
  /** It failed in another way. */
  unlikeKnown?: { reason: string; difference: string };
  /** It has an entry, and passed. */
  wasKnown?: { reason: string };
}

export interface CheckRecord extends KnownMarks {
  id: string;
  title: string;
  profile: string;
  device: string;
  status: Status;
  evidence: Evidence;
  durationMs: number;
  reason?: string;
  /** The titles of the `describe` blocks around it. */
  suite?: string[];
  file?: string;
  startedAt?: string;
  /** The levels that it applies to, in words, if not all. */
  apiLevels?: string;
  /** The values that `byApi` chose for it, in words. */
  expectedByLevel?: string[];
  trace?: string;
  /** The line of its spec file at which it failed, as text. */
  statement?: string;
  observations?: Observation[];
  attachments?: Attachment[];
  /** Timed as it ended, if it took samples. */
  reference?: Reference;
  /** Its other tries, in the order of their ending. */
  attempts?: Attempt[];
}

export type Attempt = Pick<
  CheckRecord,
  'device' | 'status' | 'durationMs' | 'reason' | 'startedAt' | 'trace' | 'attachments'
>;

export interface Shard {
  /** Counting from 1. */
  index: number;
  count: number;
  /** A digest of the whole split, which is the same in every shard that belongs with this one. */
  split?: string;
}

/** A spec file that has `.only`. */
export interface Focus {
  file: string;
  /** The ids of the checks that this left out. */
  leftOut: string[];
}

export interface MetricRecord {
  name: string;
  profile: string;
  unit: string;
  better: 'lower' | 'higher';
  samples: number[];
  /** How far it usually differs from run to run, as a share. It stands in until base runs show that. */
  usualDrift?: number;
  /** How far apart its values lie, in its unit, if it moves in steps such as the display's refreshes. */
  step?: number;
  /** The id of the check that measured it. */
  check?: string;
  /** Under `versus`, how many of the samples each process gave, in order. The other side's processes pair with these. */
  perProcess?: number[];
}

/** How many samples a run asked for. */
export interface Sampling {
  iterations: number;
  /** The time in each check that cheap rounds could fill with more. 0 if `iterations` was given. */
  budgetMs: number;
}

export interface Commit {
  sha: string;
  branch?: string;
  /** Tracked files had been changed since. */
  dirty?: boolean;
}

/** The computer that ran the specs. */
export interface Machine {
  /** Its model and number of cores. */
  processor: string;
  /** The share of all cores that other programs were using just after the run, from 0 to 1. */
  load: number;
}

/** Two devices were measured in turns. */
export interface Versus {
  /** Profiles. */
  base: string;
  candidate: string;
  /** For the turns, which follow the checks. */
  timeLimitMs: number;
  /** How long they took. */
  sampledMs?: number;
  /** The metrics that were still undecided when they ended, and so get a last look. */
  outOfTime?: string[];
  /** As `--smallest-change` gave them. */
  smallestChanges?: { metric?: string; share: number }[];
}

export interface RunRecord {
  format: typeof FORMAT;
  id: string;
  startedAt: string;
  complete: boolean;
  durationMs?: number;
  /** Why the run ended early. */
  error?: string;
  /** What happened to devices on the way, such as a dismissed dialog or a lost emulator. */
  notes?: string[];
  /** An inconclusive check fails the run, as does a known failure that passes. */
  strict?: boolean;
  shard?: Shard;
  /** What narrowed the run to some of the checks, such as `--grep MF`. A shard is not counted. */
  selection?: string;
  only?: Focus[];
  /** The ids of the runs that `merge` made it from. */
  parts?: string[];
  /** Of the working folder. */
  commit?: Commit;
  machine?: Machine;
  sampling?: Sampling;
  versus?: Versus;
  devices: DeviceRecord[];
  checks: CheckRecord[];
  metrics: MetricRecord[];
}

/** `versus` puts it after the candidate's profile, where that might be the base's too. */
export const CANDIDATE_SUFFIX = '-candidate';

/** The profile as the device has it in any other run. */
export function ownProfile(profile: string): string {
  return profile.endsWith(CANDIDATE_SUFFIX) ? profile.slice(0, -CANDIDATE_SUFFIX.length) : profile;
}

export function countStatuses(checks: readonly CheckRecord[]): Record<Status, number> {
  const counts = Object.fromEntries(STATUSES.map((status) => [status, 0])) as Record<Status, number>;
  for (const { status } of checks) counts[status]++;
  return counts;
}

/** A check that did not run is evidence of nothing. */
export function hasRun({ status }: Pick<CheckRecord, 'status'>): boolean {
  return status !== 'skipped' && status !== 'broken';
}

export function isKnownFailure({ status, known }: Pick<CheckRecord, 'status' | 'known'>): boolean {
  return status === 'failed' && known !== undefined;
}

/** It failed, and nobody has accepted that. */
export function failsRun(check: Pick<CheckRecord, 'status' | 'known'>): boolean {
  return check.status === 'failed' && !isKnownFailure(check);
}

/** It failed, and then did not. A try that the infrastructure broke says nothing about the check. */
export function isFlaky({ status, attempts = [] }: CheckRecord): boolean {
  return (status === 'passed' || status === 'observed') && attempts.some((attempt) => attempt.status === 'failed');
}

/** `startedAt` is in ISO form with whole seconds. The suffix tells apart runs that began together. */
export function runId(startedAt: string, suffix: string): string {
  return `${startedAt.replace(/[-:Z]/g, '').replace('T', '-')}-${suffix}`;
}
