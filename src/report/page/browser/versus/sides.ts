import type { MetricChange } from '../../../../regression/comparison.js';
import { scaleOf } from '../../../../regression/statistics/scale.js';
import { hasMoved } from '../../../change-wording.js';
import type { Look } from '../parts/marks.js';
import type { Report } from '../report.js';

const SPEED_UNIT = /^([nµum]?s|fps)$|\/s$/;

/** One metric of a `versus` run, with each side's samples. */
export interface Contest {
  change: MetricChange;
  base: number[];
  candidate: number[];
  /** Every sample is a whole number. */
  isCount: boolean;
}

/** In the comparison's order, which has the worst first, but with what looks worse or better ahead of the other undecided. */
export function contestsOf({ comparison, metrics }: Report): Contest[] {
  const changes = comparison?.metrics ?? [];
  return [...changes.filter(hasMoved), ...changes.filter((change) => !hasMoved(change))].map((change) => {
    const samplesOn = (profile?: string): number[] =>
      metrics.find((metric) => metric.name === change.name && metric.profile === profile)?.samples ?? [];
    const [base, candidate] = [samplesOn(change.baseProfile), samplesOn(change.profile)];
    return { change, base, candidate, isCount: scaleOf([...base, ...candidate]).isCount };
  });
}

export function isSpeed({ unit }: Pick<MetricChange, 'unit'>): boolean {
  return SPEED_UNIT.test(unit);
}

export function wordFor(direction: 'regressed' | 'improved', isOfSpeed: boolean): string {
  if (direction === 'regressed') return isOfSpeed ? 'slower' : 'worse';
  return isOfSpeed ? 'faster' : 'better';
}

/** What the candidate is, beside the base. */
export function standingOf(change: MetricChange): string {
  const { verdict, apparent } = change;
  if (apparent) return `possibly ${wordFor(apparent, isSpeed(change))}`;
  if (verdict === 'inconclusive') return 'undecided';
  return verdict === 'unchanged' ? 'the same' : wordFor(verdict, isSpeed(change));
}

export function lookOf({ verdict, apparent }: MetricChange): Look {
  return verdict === 'inconclusive' && !apparent ? 'unsettled' : verdict;
}
