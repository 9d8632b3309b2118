// The result of comparing a run with earlier ones. `compare --json` prints it, and docs/reports.md describes it.

import type { Commit, MetricRecord, Status } from '../record/run-record.js';

export type ChangeVerdict = 'regressed' | 'improved' | 'unchanged' | 'inconclusive';

/** Enough of a run to name it. */
export interface RunStamp {
  id: string;
  startedAt: string;
  commit?: Commit;
}

/** In the order in which they matter. `unjudged` is a check that had a result and is now broken or inconclusive. */
export const CHECK_CHANGE_KINDS = [
  'newly-failing',
  'missing',
  'newly-skipped',
  'unjudged',
  'flaky',
  'value-changed',
  'fixed',
] as const;

export interface CheckChange {
  id: string;
  profile: string;
  /** Where two profiles were paired on purpose. */
  baseProfile?: string;
  kind: (typeof CHECK_CHANGE_KINDS)[number];
  from: Status | 'missing';
  to: Status | 'missing';
  /** The observed values that changed. */
  values?: { name: string; from: string; to: string }[];
}

export interface Interval {
  estimate: number;
  low: number;
  high: number;
}

export interface MetricChange extends Pick<MetricRecord, 'name' | 'profile' | 'unit' | 'better' | 'check'> {
  baseProfile?: string;
  verdict: ChangeVerdict;
  /** Typical values, in the metric's unit. Null where there are no samples. */
  base: number | null;
  current: number | null;
  /** Current less base, in the metric's unit. Null where the samples are too few for an interval. */
  difference: Interval | null;
  /** The same as a share of the base, so 0.15 is 15% higher. Also null where the base is zero. */
  change: Interval | null;
  /** The smallest change worth reporting, as a share of the base. */
  smallestChange: number;
  samples: number;
  baseRuns: number;
  /** Under `versus`, the pairs of processes in which it was measured. */
  pairs?: number;
  /** Why it is inconclusive, as a phrase. */
  reason?: string;
  /** For an inconclusive one, the samples in each run that would probably settle it. Absent if none would. */
  samplesNeeded?: number;
  /** What an inconclusive one looks like, where something other than the device could explain it. */
  apparent?: 'regressed' | 'improved';
}

export interface Comparison {
  verdict: ChangeVerdict;
  /** The runs that something was compared with, oldest first. */
  base: RunStamp[];
  /** How many checks and metrics had a counterpart. */
  compared: { checks: number; metrics: number };
  /** Only those that changed, the worst kinds first. */
  checks: CheckChange[];
  /** Every metric: regressed, improved, inconclusive and then unchanged. */
  metrics: MetricChange[];
  /** What was not like for like, and what was done about it, in sentences. */
  unlike: string[];
}

export function isNothingCompared({ compared }: Pick<Comparison, 'compared'>): boolean {
  return compared.checks + compared.metrics === 0;
}
