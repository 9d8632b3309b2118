import { FEWEST_SAMPLES, type Judgement, judgeShifts, RUNS_TO_KNOW_DRIFT } from '../statistics/judge-shifts.js';
import { median } from '../../measure/statistics.js';
import type { ChangeVerdict, Interval, MetricChange } from '../comparison.js';
import type { MetricName } from '../../record/metric-key.js';
import type { HistoryEntry } from '../history/entry.js';
import type { ProfileRun } from '../history/profile-run.js';
import { machineDifference, wasBusy } from './machine-difference.js';
import type { Pairing } from './pairing.js';
import { type SmallestChange, smallestChangeOf } from './smallest-change.js';

const DRIFT_DEVIATIONS = 3;
const REASONS = {
  'too-few': 'too few samples',
  drifting: 'it drifts too much from run to run',
};

export interface MetricOptions {
  smallestChanges: readonly SmallestChange[];
  mostBaseRuns: number;
  /** Nobody chose these base runs, or asked for the comparison, so a verdict needs more. */
  isAgainstHistory: boolean;
}

interface Subject {
  pairing: Pairing;
  metric: MetricName;
  bases: ProfileRun[];
  samples: number[];
  smallestChange: number;
}

/** What ran before a check warms the device, so runs of the same selection are the better base. */
export function likeRunsOf(pairing: Pairing, metric: MetricName): ProfileRun[] {
  const all = pairing.runsWith(metric);
  const same = all.filter(({ run }) => run.selection === pairing.current.run.selection);
  return same.length > 0 ? same : all;
}

export function metricChanges(
  pairings: readonly Pairing[],
  { smallestChanges, mostBaseRuns, isAgainstHistory }: MetricOptions,
): { changes: MetricChange[]; compared: number; used: Set<HistoryEntry> } {
  const subjects = pairings.flatMap((pairing) => {
    const { current, fullBase } = pairing;
    const own = new Set(current.metrics.map(({ name }) => name));
    const lost = fullBase?.metrics.filter(({ name }) => !own.has(name)) ?? [];
    return [...current.metrics, ...lost].map((metric) => ({
      pairing,
      metric,
      bases: (isAgainstHistory ? likeRunsOf(pairing, metric) : pairing.runsWith(metric)).slice(-mostBaseRuns),
      samples: current.samples(metric),
      smallestChange: smallestChangeOf(metric.name, smallestChanges),
    }));
  });
  const comparable = subjects.filter((subject) => !whyNotComparable(subject));
  const judgements = judgeShifts(
    comparable.map(({ metric, bases, samples, smallestChange }) => ({
      bases: bases.map((base) => base.samples(metric)),
      current: samples,
      smallestChange,
    })),
  );
  const judged = new Map(comparable.map((subject, index) => [subject, judgements[index]]));
  return {
    changes: subjects.map((subject) => changeOf(subject, judged.get(subject), isAgainstHistory)),
    compared: comparable.length,
    used: new Set(comparable.flatMap(({ bases }) => bases.map(({ run }) => run))),
  };
}

function whyNotComparable({ pairing, metric, bases, samples }: Subject): string | undefined {
  if (samples.length === 0) return 'it was not measured this time';
  if (bases.length === 0) return 'no base run measured its like';
  return pairing.current.check(metric.check)?.status === 'inconclusive' ? 'its check was inconclusive' : undefined;
}

function changeOf(subject: Subject, judgement: Judgement | undefined, isAgainstHistory: boolean): MetricChange {
  const { pairing, metric, bases, samples, smallestChange } = subject;
  const { name, unit, better, check } = metric;
  const typical = (values: number[]): number | null => (values.length > 0 ? median(values) : null);
  const base = judgement ? tidy(judgement.base) : typical(bases.flatMap((run) => run.samples(metric)));
  const relativeTo = (divisor: number): Interval | null => {
    if (!judgement?.range || divisor === 0) return null;
    const from = (value: number): number => tidy((value - judgement.base) / divisor);
    return { estimate: from(judgement.current), low: from(judgement.range[0]), high: from(judgement.range[1]) };
  };
  return {
    name,
    ...pairing.place,
    ...(judgement
      ? verdictOn(subject, judgement, isAgainstHistory)
      : { verdict: 'inconclusive', reason: whyNotComparable(subject) }),
    ...{ unit, better, check, base, current: judgement ? tidy(judgement.current) : typical(samples) },
    ...{ difference: relativeTo(1), change: relativeTo(Math.abs(base ?? 0)) },
    ...{ smallestChange, samples: samples.length, baseRuns: bases.length },
  };
}

function verdictOn(
  subject: Subject,
  judgement: Judgement,
  isAgainstHistory: boolean,
): Pick<MetricChange, 'verdict' | 'reason' | 'samplesNeeded' | 'apparent'> {
  const { outcome, samplesNeeded } = judgement;
  if (outcome === 'same') return { verdict: 'unchanged' };
  if (outcome !== 'rose' && outcome !== 'fell')
    return { verdict: 'inconclusive', reason: REASONS[outcome], samplesNeeded };
  const verdict = (outcome === 'rose') === (subject.metric.better === 'lower') ? 'regressed' : 'improved';
  const reason = isAgainstHistory
    ? doubtAbout(subject, judgement)
    : (doubtAboutDrift(subject, judgement) ?? doubtAboutLoad(subject, judgement, verdict));
  return reason ? { verdict: 'inconclusive', reason, apparent: verdict } : { verdict };
}

/** A few base runs can hide a drift that the metric is known to have. */
function doubtAboutDrift(
  { metric: { usualDrift = 0 }, bases }: Subject,
  { base, current }: Judgement,
): string | undefined {
  const reach = DRIFT_DEVIATIONS * usualDrift * Math.sqrt(1 + 1 / bases.length);
  const isWithin = bases.length < RUNS_TO_KNOW_DRIFT && Math.abs(Math.log(current / base)) < reach;
  return isWithin ? `it usually drifts as far from run to run; ${RUNS_TO_KNOW_DRIFT} base runs would tell` : undefined;
}

/** Sharing a core with another program can halve the speed of the run that looks the worse. */
function doubtAboutLoad({ pairing, bases }: Subject, judgement: Judgement, verdict: ChangeVerdict): string | undefined {
  const { base, range: [low, high] = [base, base], isBeyondDoubt } = judgement;
  const [worse, better] = verdict === 'regressed' ? [[pairing.current], bases] : [bases, [pairing.current]];
  const wereBusy = (runs: ProfileRun[]): boolean => runs.every(({ run }) => wasBusy(run));
  // The strict test allows for load only where both sides had it.
  if ((isBeyondDoubt && wereBusy(better)) || low >= 2 * base || high <= base / 2) return undefined;
  return wereBusy(worse) ? 'other programs were using most of the machine' : undefined;
}

function doubtAbout({ pairing, metric, bases, samples }: Subject, { isBeyondDoubt }: Judgement): string | undefined {
  const { selection, shard } = pairing.current.run;
  if (shard || bases.some(({ run }) => run.selection !== selection)) return 'the base runs ran other checks too';
  if (bases.length < RUNS_TO_KNOW_DRIFT) return `it takes ${RUNS_TO_KNOW_DRIFT} earlier runs to know its drift`;
  if (samples.length < FEWEST_SAMPLES) return `it has under ${FEWEST_SAMPLES} samples`;
  // Later iterations are warmer.
  if (bases.every((base) => base.samples(metric).length !== samples.length))
    return 'the base runs had other --iterations';
  return (
    machineDifference(
      pairing.current.run,
      bases.map(({ run }) => run),
    ) ?? (isBeyondDoubt ? undefined : 'drift from run to run could explain it')
  );
}

/** Without the dust that logarithms leave, and finite, as JSON needs. */
function tidy(value: number): number {
  return Math.abs(value) < 1e-12 ? 0 : Number(Math.max(-1e300, Math.min(1e300, value)).toPrecision(6));
}
