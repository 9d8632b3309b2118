// Timings that are each too noisy to judge can still show, between them, that all have moved.

import { mean, sum, variance } from '../../measure/statistics.js';
import { groupBy } from '../../support/group-by.js';
import { BORROWED_RUNS } from './shift.js';
import { criticalT } from './student.js';

const FEWEST_GROUPS = 3;

/** Each figure is the logarithm of a ratio to the base, with the sign that makes above zero worse. */
export interface Member {
  /** Those of one check share their luck, and count as one. */
  group: string;
  shift: number;
  /** The same for each base run, by its position. */
  baseShifts: Map<number, number>;
}

export interface CommonShift {
  /** 1 is worse, and -1 better. The other figures are sizes, in that direction. */
  way: number;
  size: number;
  least: number;
  most: number;
}

/**
 * The shift that the timings share, if neither their scatter nor the device explains it. `device` is how far that has
 * moved, and `unseen` how far it can be thought to move with nothing to show it.
 */
export function commonShift(
  members: readonly Member[],
  { device, unseen, risk }: { device: number; unseen: number; risk: number },
): CommonShift | undefined {
  const groups = [...groupBy(members, ({ group }) => group).values()];
  if (groups.length < FEWEST_GROUPS) return undefined;
  const shifts = groups.map((group) => mean(group.map(({ shift }) => shift)));
  const [way, size] = [Math.sign(mean(shifts)), Math.abs(mean(shifts))];
  const scatter = criticalT(risk, shifts.length - 1) * Math.sqrt(variance(shifts) / shifts.length);
  const reach = scatter + Math.max(unseen + Math.max(0, way * device), sharedDrift(members, risk));
  return size > reach ? { way, size, least: size - reach, most: size + reach } : undefined;
}

/** How far a new run's timings may all move, to judge by how far those of the base runs did. */
function sharedDrift(members: readonly Member[], risk: number): number {
  const byRun = groupBy(
    members.flatMap(({ baseShifts }) => [...baseShifts]),
    ([run]) => run,
  );
  const levels = [...byRun.values()].map((own) => sum(own.map(([, shift]) => shift)) / own.length);
  return criticalT(risk, BORROWED_RUNS + levels.length - 1) * Math.sqrt(variance(levels) * (1 + 1 / levels.length));
}
