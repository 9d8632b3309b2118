import type { MetricChange } from '../comparison.js';
import type { HistoryEntry } from '../history/entry.js';
import { type Judgement, judgeShifts, type Series } from '../statistics/judge-shifts.js';
import { describeDeviceDrift, deviceDrift } from './device-drift.js';
import { doubtAboutAll, doubtAboutOne, type Move } from './doubts.js';
import { hadBudget } from './like-samples.js';
import { wasBusier } from './machine-difference.js';
import { movedTogether } from './moved-together.js';
import { movementOf, unjudged } from './movement.js';
import type { Pairing } from './pairing.js';
import { basesOf, type MetricOptions, type Subject, subjectsOf } from './subjects.js';
import { isTiming } from './units.js';

const REASONS = {
  'too-few': 'too few samples',
  drifting: 'it drifts too much from run to run',
};
const CUT =
  'some runs took a set number of samples, so only as many of the others’ are compared. Later ones are warmer.';

type Ruling = Pick<MetricChange, 'verdict' | 'reason' | 'samplesNeeded' | 'apparent'>;

export function metricChanges(
  pairings: readonly Pairing[],
  options: MetricOptions,
): { changes: MetricChange[]; compared: number; used: Set<HistoryEntry>; unlike: string[] } {
  const byProfile = pairings.map((pairing) => subjectsOf(pairing, options));
  const comparableBy = byProfile.map((subjects) => subjects.filter((subject) => !whyNotComparable(subject)));
  const comparable = comparableBy.flat();
  const judgements = judgeShifts(comparableBy.map((subjects) => subjects.map(seriesOf)));
  const changes = byProfile.flatMap((subjects, profile) => {
    const alone = new Map(comparableBy[profile]!.map((subject, index) => [subject, judgements[profile]![index]!]));
    const together = movedTogether(alone, pairings.length);
    return subjects.map((subject) => changeOf(subject, alone.get(subject), together.get(subject), options));
  });
  const used = new Set(basesOf(comparable).map(({ run }) => run));
  return { changes, compared: comparable.length, used, unlike: comparableBy.flatMap(notesOn) };
}

function whyNotComparable({ pairing, metric, bases, samples }: Subject): string | undefined {
  if (samples.length === 0) return 'it was not measured this time';
  if (bases.length === 0) return 'no base run measured its like';
  return pairing.current.check(metric.check)?.status === 'inconclusive' ? 'its check was inconclusive' : undefined;
}

function seriesOf(subject: Subject): Series {
  const { pairing, metric, bases, samples, smallestChange, drift } = subject;
  const timing = { group: metric.check ?? metric.name, worse: metric.better === 'lower' ? 1 : -1 };
  return {
    bases: bases.map((base) => subject.samplesOf(base)),
    current: samples,
    smallestChange,
    ...(isTiming(metric) && { timing, deviceDeviation: drift?.deviation }),
    isBrief: [pairing.current, ...bases].some(hadBudget),
  };
}

function changeOf(
  subject: Subject,
  alone: Judgement | undefined,
  together: Judgement | undefined,
  { isAgainstHistory }: MetricOptions,
): MetricChange {
  const { pairing, metric, bases, samples, smallestChange } = subject;
  const { name, unit, better, check } = metric;
  const change = (ruling: Ruling, movement: ReturnType<typeof movementOf>): MetricChange => ({
    ...{ name, ...pairing.place, ...ruling, unit, better, check, ...movement },
    ...{ smallestChange, samples: samples.length, baseRuns: bases.length },
  });
  if (!alone) {
    const ruling = { verdict: 'inconclusive', reason: whyNotComparable(subject) } as const;
    return change(
      ruling,
      unjudged(
        bases.flatMap((run) => run.samples(metric)),
        samples,
      ),
    );
  }
  const ruled = (judgement: Judgement, doubtAbout: (move: Move) => string | undefined): MetricChange =>
    change(rulingOn({ subject, judgement, isAgainstHistory }, doubtAbout), movementOf(judgement));
  const own = ruled(alone, doubtAboutOne);
  if (own.verdict !== 'inconclusive') return own;
  if (together) return ruled(together, doubtAboutAll);
  const { current } = alone;
  return isSameCount(subject) ? change({ verdict: 'unchanged' }, movementOf({ base: current, current })) : own;
}

function rulingOn(move: Omit<Move, 'isWorse'>, doubtAbout: (move: Move) => string | undefined): Ruling {
  const { outcome, samplesNeeded } = move.judgement;
  if (outcome === 'same') return { verdict: 'unchanged' };
  if (outcome !== 'rose' && outcome !== 'fell')
    return { verdict: 'inconclusive', reason: REASONS[outcome], samplesNeeded };
  const isWorse = (outcome === 'rose') === (move.subject.metric.better === 'lower');
  const [verdict, reason] = [isWorse ? 'regressed' : 'improved', doubtAbout({ ...move, isWorse })] as const;
  return reason ? { verdict: 'inconclusive', reason, apparent: verdict } : { verdict };
}

/** It counted just what most of the base runs did. */
function isSameCount(subject: Subject): boolean {
  const { metric, bases, samples } = subject;
  if (isTiming(metric) || !samples.every(Number.isInteger)) return false;
  const tally = (values: number[]): string =>
    (new Set(values).size === 1 ? values.slice(0, 1) : values.toSorted((a, b) => a - b)).join();
  return 2 * bases.filter((base) => tally(subject.samplesOf(base)) === tally(samples)).length > bases.length;
}

/** What was not like for like in one profile's samples and device. */
function notesOn(subjects: readonly Subject[]): string[] {
  if (!subjects[0]) return [];
  const [{ current, place }, bases] = [subjects[0].pairing, basesOf(subjects)];
  const drift = subjects[0].drift ?? deviceDrift(current, bases);
  const busier = wasBusier(
    current.run,
    bases.map(({ run }) => run),
  );
  return [
    ...(subjects.some(({ isCut }) => isCut) ? [`${place.profile}: ${CUT}`] : []),
    ...[(drift && describeDeviceDrift(drift, place.profile, busier)) ?? []].flat(),
  ];
}
