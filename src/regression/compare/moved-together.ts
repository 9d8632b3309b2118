import { median } from '../../measure/statistics.js';
import { commonShift, type Member } from '../statistics/common-shift.js';
import type { Judgement } from '../statistics/judge-shifts.js';
import { RUNS_TO_KNOW_DRIFT } from '../statistics/shift.js';
import { wholeShift } from './device-drift.js';
import { machineAgainst } from './doubts.js';
import type { Subject } from './subjects.js';
import { isTiming } from './units.js';

/** Shared among the profiles. With the risk of the metrics' own intervals, it makes 5%. */
const RISK = 0.01;
/** How far all timings may move beyond the reference: on a like machine, and on another or with no reference. */
const UNSEEN = { usually: Math.log(1.15), atMost: Math.log(1.4) };

/**
 * If one profile's timings have moved together, a judgement for each that is nearer that move than where it was. Its
 * interval is that of the common move, stretched to its own value.
 */
export function movedTogether(judged: ReadonlyMap<Subject, Judgement>, profiles: number): Map<Subject, Judgement> {
  const timings = [...judged].flatMap(([subject, judgement]) => {
    const member = memberOf(subject, judgement);
    return member ? { subject, judgement, ...member } : [];
  });
  if (!timings[0]) return new Map();
  const { subject: first } = timings[0];
  const isLikeMachine = !machineAgainst(first, median(timings.map(({ shift }) => shift)) > 0);
  const common = commonShift(timings, {
    device: first.drift ? wholeShift(first.drift) : 0,
    unseen: first.drift && isLikeMachine ? UNSEEN.usually : UNSEEN.atMost,
    risk: RISK / profiles,
  });
  if (!common) return new Map();
  return new Map(
    timings.flatMap(({ subject, judgement: { base, current }, shift }) => {
      const smallest = base * subject.smallestChange;
      if (common.way * shift < common.size / 2 || Math.abs(current - base) < smallest) return [];
      const ends = [common.least, common.most].map((size) => base * Math.exp(Math.sign(current - base) * size));
      const range: [number, number] = [Math.min(current, ...ends), Math.max(current, ...ends)];
      const isBeyondDoubt =
        subject.bases.length >= RUNS_TO_KNOW_DRIFT && range.every((end) => Math.abs(end - base) >= smallest);
      return [[subject, { outcome: current > base ? 'rose' : 'fell', base, current, range, isBeyondDoubt }]];
    }),
  );
}

function memberOf(subject: Subject, { base, current, range }: Judgement): Member | undefined {
  const { metric, pairing, bases } = subject;
  if (!isTiming(metric) || !range || base <= 0 || current <= 0) return undefined;
  const shiftTo = (value: number): number => (metric.better === 'lower' ? 1 : -1) * Math.log(value / base);
  const baseShifts = bases.map((run) => [pairing.bases.indexOf(run), shiftTo(median(subject.samplesOf(run)))] as const);
  return {
    group: metric.check ?? metric.name,
    shift: shiftTo(current),
    baseShifts: new Map(baseShifts.filter(([, shift]) => Number.isFinite(shift))),
  };
}
