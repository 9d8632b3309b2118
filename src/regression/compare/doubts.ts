// Why a metric that has moved may not have been moved by what is under test. Each doubt is a phrase.

import type { ProfileRun } from '../history/profile-run.js';
import { FEWEST_SAMPLES, type Judgement } from '../statistics/judge-shifts.js';
import { RUNS_TO_KNOW_DRIFT } from '../statistics/shift.js';
import { mostExplained } from './device-drift.js';
import { hadBudget, wereAskedAlike } from './like-samples.js';
import { machineDifference, wasBusier, wasBusy } from './machine-difference.js';
import type { Subject } from './subjects.js';
import { isTiming } from './units.js';

const DRIFT_DEVIATIONS = 3;
/** The reference has noise of its own. */
const LEAST_DEVICE_SHIFT = Math.log(1.1);

export interface Move {
  subject: Subject;
  judgement: Judgement;
  isWorse: boolean;
  isAgainstHistory: boolean;
}

/** For a metric that has moved by its own samples. */
export function doubtAboutOne(move: Move): string | undefined {
  const doubt = move.isAgainstHistory
    ? doubtAboutHistory(move)
    : (doubtAboutStep(move) ?? doubtAboutUsualDrift(move) ?? doubtAboutLoad(move));
  return doubtAboutDevice(move) ?? doubt;
}

/** For one that has moved with the other timings. That move has been set against the reference, if there is one. */
export function doubtAboutAll(move: Move): string | undefined {
  if (move.isAgainstHistory) return doubtAboutHistory(move);
  return move.subject.drift ? undefined : machineAgainst(move.subject, move.isWorse);
}

/** What about the computer was against the side that looks the worse. */
export function machineAgainst({ pairing, bases }: Subject, isWorse: boolean): string | undefined {
  const [own, earlier] = [pairing.current.run, bases.map(({ run }) => run)];
  if (isWorse) return machineDifference(own, earlier);
  return earlier.every((run) => machineDifference(run, [own]))
    ? 'the base runs had another or a busier machine'
    : undefined;
}

function doubtAboutDevice({ subject: { metric, drift }, judgement, isWorse }: Move): string | undefined {
  if (!drift || !isTiming(metric)) return undefined;
  const { base, range = [] } = judgement;
  const explained = mostExplained(drift, metric.check, isWorse ? 1 : -1);
  const isExplained =
    explained > LEAST_DEVICE_SHIFT && range.some((end) => Math.abs(Math.log(end / base)) <= explained);
  return isExplained ? `the device was as much ${isWorse ? 'slower' : 'faster'} at its reference work` : undefined;
}

/** The few samples of a run can all fall on one step by luck, and those of the next run on its neighbour. */
function doubtAboutStep({ subject: { metric, bases }, judgement: { base, current } }: Move): string | undefined {
  const isOneStep = bases.length < RUNS_TO_KNOW_DRIFT && Math.round(Math.abs(current - base) / (metric.step ?? 0)) <= 1;
  return isOneStep ? `it has moved by only one step; ${RUNS_TO_KNOW_DRIFT} base runs would tell` : undefined;
}

/** A few base runs can hide a drift that the metric is known to have. Those with no reference may have stated it. */
function doubtAboutUsualDrift({ subject, judgement: { base, current } }: Move): string | undefined {
  const { metric, bases, drift } = subject;
  const usualDrift = metric.usualDrift ?? (drift ? undefined : bases.at(-1)?.metric(metric)?.usualDrift) ?? 0;
  const reach = DRIFT_DEVIATIONS * usualDrift * Math.sqrt(1 + 1 / bases.length);
  const isWithin = bases.length < RUNS_TO_KNOW_DRIFT && Math.abs(Math.log(current / base)) < reach;
  return isWithin ? `it usually drifts as far from run to run; ${RUNS_TO_KNOW_DRIFT} base runs would tell` : undefined;
}

/** Sharing a core with another program can halve the speed of the run that looks the worse. */
function doubtAboutLoad({ subject: { pairing, bases, drift }, judgement, isWorse }: Move): string | undefined {
  const { base, range: [low, high] = [base, base], isBeyondDoubt } = judgement;
  const [worse, better] = isWorse ? [[pairing.current], bases] : [bases, [pairing.current]];
  const wereBusy = (runs: ProfileRun[]): boolean => runs.every(({ run }) => wasBusy(run));
  const others = better.map(({ run }) => run);
  const wereBusier = worse.every(({ run }) => wasBusier(run, others));
  // The strict test allows for load that both sides had, and so does the drift that is measured between default runs.
  const isAllowedFor = isBeyondDoubt || (drift !== undefined && [...worse, ...better].every(hadBudget) && !wereBusier);
  if ((isAllowedFor && wereBusy(better)) || low >= 2 * base || high <= base / 2) return undefined;
  if (wereBusy(worse)) return 'other programs were using most of the machine';
  return wereBusier ? 'other programs were using more of the machine' : undefined;
}

function doubtAboutHistory({ subject, judgement }: Move): string | undefined {
  const {
    pairing: { current },
    bases,
    samples,
  } = subject;
  const { selection, shard } = current.run;
  if (shard || bases.some(({ run }) => run.selection !== selection)) return 'the base runs ran other checks too';
  if (bases.length < RUNS_TO_KNOW_DRIFT) return `it takes ${RUNS_TO_KNOW_DRIFT} earlier runs to know its drift`;
  if (samples.length < FEWEST_SAMPLES) return `it has under ${FEWEST_SAMPLES} samples`;
  if (!bases.some((base) => wereAskedAlike(subject, base, current))) return 'the base runs had other --iterations';
  return (
    machineDifference(
      current.run,
      bases.map(({ run }) => run),
    ) ?? (judgement.isBeyondDoubt ? undefined : 'drift from run to run could explain it')
  );
}
