// Later rounds are warmer than the first, so only runs that were asked for as many are alike.

import type { MetricName } from '../../record/metric-key.js';
import type { ProfileRun } from '../history/profile-run.js';
import { RUNS_TO_KNOW_DRIFT } from '../statistics/shift.js';

export interface LikeSamples {
  bases: ProfileRun[];
  samplesOf(run: ProfileRun): number[];
  /** Some of a run's later samples are left out. */
  isCut: boolean;
}

/** Cheap rounds went on beyond `iterations`. A run that does not say so took just the number that it was asked for. */
export function hadBudget({ run }: ProfileRun): boolean {
  return (run.sampling?.budgetMs ?? 0) > 0;
}

/** A run with a budget begins as one with none does, so beside such runs it gives only as many samples as they took. */
export function likeSamples(metric: MetricName, current: ProfileRun, given: ProfileRun[]): LikeSamples {
  const whole = (run: ProfileRun): number[] => run.samples(metric);
  const alike = given.filter((base) => hadBudget(base) === hadBudget(current));
  const bases = alike.length >= RUNS_TO_KNOW_DRIFT ? alike : given;
  const runs = [current, ...bases];
  const exact = runs.filter((run) => !hadBudget(run)).map((run) => whole(run).length);
  const samplesOf = (run: ProfileRun): number[] =>
    hadBudget(run) && exact.length > 0
      ? whole(run).slice(0, Math.max(run.run.sampling!.iterations, ...exact))
      : whole(run);
  return { bases, samplesOf, isCut: runs.some((run) => samplesOf(run).length < whole(run).length) };
}

export function wereAskedAlike(like: LikeSamples, a: ProfileRun, b: ProfileRun): boolean {
  return (hadBudget(a) && hadBudget(b)) || like.samplesOf(a).length === like.samplesOf(b).length;
}
