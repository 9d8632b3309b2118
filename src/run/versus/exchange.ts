import type { Errand } from '../pool/errand.js';
import type { Errands } from '../pool/errands.js';
import type { Assignment } from '../protocol.js';
import type { Both } from './paired-samples.js';
import { isWanted, type Share } from './share.js';

/** For each call of `sampleRounds`. */
const ROUNDS = { usual: 32, most: 200 };

export interface Exchange {
  results: Both<Errand['result']>;
  /** How often the check called `sampleRounds`. */
  series: number;
}

/**
 * Runs one check on both sides, only one of which works at a time. A check that samples in rounds is open on both at once,
 * and they take turns round by round: a machine changes its pace faster than whole checks could follow.
 */
export async function exchange(
  sides: Both<Errands>,
  assignment: Assignment,
  order: Both<number>,
  shareOfSeries: Share,
): Promise<Exchange> {
  const errands: Both<Errand | undefined> = [undefined, undefined];
  // A side that is starting a worker, or recovering, is not idle.
  const awaitQuiet = (): Promise<unknown> =>
    Promise.all(sides.filter((_, side) => !errands[side]?.atBreak).map((side) => side.idle()));
  for (const side of order) {
    await awaitQuiet();
    errands[side] = await sides[side]!.send(assignment);
  }
  const inOrder = order.flatMap((side) => errands[side] ?? []);
  let series = 0;
  for (; inOrder.some(({ atBreak }) => atBreak); series++) {
    await alternate(inOrder, shareOfSeries);
    for (const errand of inOrder) {
      // The other side has left off, which is no reason for this one to fail.
      while (errand.atBreak?.isRoundDue) await errand.resume(true);
      await errand.resume(false);
    }
  }
  return { results: [errands[0]?.result, errands[1]?.result], series };
}

/** In the order AB, BA, AB, BA, until either side has left off. */
async function alternate(errands: Errand[], share: Share): Promise<void> {
  const began = performance.now();
  const areBothWaiting = (): boolean => errands.filter(({ atBreak }) => atBreak).length === 2;
  for (let round = 0; areBothWaiting(); round++) {
    const isOdd = round % 2 === 1;
    const hasRoom = isWanted(round, ROUNDS, performance.now() - began, share);
    if (!hasRoom && !(isOdd && round > 1) && !errands.some(({ atBreak }) => atBreak?.isRoundDue)) return;
    for (const errand of isOdd ? errands.toReversed() : errands) await errand.resume(true);
  }
}
