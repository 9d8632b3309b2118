import type { Errand } from '../pool/errand.js';
import type { Errands } from '../pool/errands.js';
import type { Assignment } from '../protocol.js';
import type { Both } from './paired-samples.js';
import { isWanted, type Share } from './share.js';

/** For a series: one call of `sampleRounds`. */
const ROUNDS = { usual: 32, most: 200 };

export interface Terms {
  order: Both<number>;
  share: Share;
  /** Until the time limit. */
  leftMs: number;
  /** The number of series among which the share is divided. */
  series: number;
}

export interface Exchange {
  ended: Both<Pick<Errand, 'result' | 'failure'> | undefined>;
  series: number;
  /** Spent on rounds beyond those that were due. */
  extraMs: number;
}

/**
 * Runs one check on both sides, only one of which works at a time. A check that samples in rounds is open on both at once,
 * and they take turns round by round: a machine changes its pace faster than whole checks could follow.
 */
export async function exchange(sides: Both<Errands>, assignment: Assignment, terms: Terms): Promise<Exchange> {
  const { order, share, leftMs } = terms;
  const deadline = performance.now() + leftMs;
  const errands: Both<Errand | undefined> = [undefined, undefined];
  for (const side of order) {
    // A side that is starting a worker, or recovering, is not idle.
    await Promise.all(sides.filter((_, index) => !errands[index]?.atBreak).map((one) => one.idle()));
    errands[side] = await sides[side]!.send(assignment);
  }
  const inOrder = order.flatMap((side) => errands[side] ?? []);
  let [series, extraMs] = [0, 0];
  for (; inOrder.some(({ atBreak }) => atBreak); series++) {
    const unspentMs = Math.min(share.mostMs - extraMs, deadline - performance.now());
    const partOf = (ms: number): number => Math.min(ms / terms.series, unspentMs);
    extraMs += await alternate(inOrder, { leastMs: partOf(share.leastMs), mostMs: partOf(share.mostMs) });
    for (const errand of inOrder) {
      // That the other side has left off is no reason for this one to fail.
      while (errand.atBreak?.isRoundDue) await errand.resume(true);
      await errand.resume(false);
    }
  }
  return { ended: errands, series, extraMs };
}

/** In the order AB, BA, AB, BA, for as long as both wait. Returns the time that went on rounds that were not due. */
async function alternate(errands: Errand[], share: Share): Promise<number> {
  const began = performance.now();
  let dueEnded = began;
  for (let round = 0; errands.filter(({ atBreak }) => atBreak).length === 2; round++) {
    const isDue = errands.some(({ atBreak }) => atBreak?.isRoundDue);
    const isOdd = round % 2 === 1;
    // A single round is that of a slow check, which is balanced by the next pair of processes.
    const isHalfWay = isOdd && round > 1;
    if (!isDue && !isHalfWay && !isWanted(round, ROUNDS, performance.now() - began, share)) break;
    for (const errand of isOdd ? errands.toReversed() : errands) await errand.resume(true);
    if (isDue) dueEnded = performance.now();
  }
  return performance.now() - dueEnded;
}
