// A few samples say little of a timing's noise and drift. Where it alone has made a large move, the other timings say more.

import { mean, median } from '../../measure/statistics.js';
import { distinct } from '../../support/distinct.js';
import { FEWEST_GROUPS, type PairedTiming, STRAY_DEVIATIONS, worsening } from './pair-drift.js';
import { BORROWED_RUNS, halfWidth, robustDeviation } from './shift.js';

/** What is borrowed may not fit this timing, so it settles only a gross move. */
const LEAST_MOVE = Math.log(1.5);
/** What the other timings say about noise counts for this many samples. */
const BORROWED_FREEDOM = 8;

/** Half the width of the timing's interval, if it has moved so far beyond the other checks' timings that it stands apart. */
export function reachIfApart(own: PairedTiming, all: readonly PairedTiming[], risk: number): number | undefined {
  const moved = worsening(own);
  const { noise, noiseError, noiseFreedom, betweenRuns, baseRuns } = own.shift;
  if (Math.abs(moved) < LEAST_MOVE || noiseFreedom === 0) return undefined;
  const others = all.filter(({ group }) => group !== own.group);
  if (distinct(others, ({ group }) => group).length + 1 < FEWEST_GROUPS) return undefined;

  const moves = others.map(worsening);
  const [common, fence] = [median(moves), STRAY_DEVIATIONS * robustDeviation(moves)];
  const distances = moves.map((move) => Math.abs(move - common)).filter((distance) => distance <= fence);
  const [scatter, ownDrift] = [mean(distances.map((distance) => distance ** 2)), betweenRuns * (1 + 1 / baseRuns)];
  const drift = Math.max(scatter, ownDrift);
  const driftFreedom = ownDrift > scatter ? BORROWED_RUNS + baseRuns - 1 : Math.max(1, distances.length - 1);

  // A few samples can agree by luck, so their noise is raised towards the usual. It is never lowered.
  const usualNoise = median(others.map(({ shift }) => shift.noise));
  const freedom = noiseFreedom + BORROWED_FREEDOM;
  const error = noiseError * Math.max(1, (noiseFreedom + (BORROWED_FREEDOM * usualNoise) / noise) / freedom);

  const total = error + drift;
  // Satterthwaite's approximation.
  const totalFreedom = total ** 2 / (error ** 2 / freedom + drift ** 2 / driftFreedom);
  const shared = Math.max(0, Math.sign(moved) * common);
  const reach = halfWidth({ error: Math.sqrt(total), freedom: totalFreedom }, risk);
  return Math.abs(moved) - shared > Math.max(reach, LEAST_MOVE) ? reach + shared : undefined;
}
