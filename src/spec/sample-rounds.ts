import { type Check, currentCheck } from './check.js';
import { type Metric, sample } from './recording.js';

/** More samples of one run tell little, as runs differ by more than their medians are then unsure. */
const MOST_ROUNDS = 30;

/** Does the work once, and gives one value for each metric that it measured. */
export type Round = () => Promise<[Metric, number][]>;

const spentMs = new WeakMap<Check, number>();
const openCalls = new WeakMap<Check, number>();

/**
 * Samples each metric once a round, after a round that is not counted. There are `iterations()` rounds. Unless the run
 * asked for that number, more follow while the check's budget of time has room for them.
 */
export async function sampleRounds(round: Round): Promise<void> {
  const check = currentCheck();
  let lastMs = 0;
  const hasRoom = (): boolean => (spentMs.get(check) ?? 0) + lastMs < check.samplingMs;
  const isWanted = async (counted: number): Promise<boolean> => {
    const isDue = counted < check.iterations;
    // Beside other rounds, waiting would not leave the device idle.
    if (check.awaitRound && openCalls.get(check) === 1) return check.awaitRound(isDue);
    return isDue || (counted < MOST_ROUNDS && hasRoom());
  };
  add(openCalls, check, 1);
  try {
    await round();
    for (let counted = 0; await isWanted(counted); counted++) {
      const began = performance.now();
      for (const [metric, value] of await round()) sample(metric, value);
      lastMs = performance.now() - began;
      add(spentMs, check, lastMs);
    }
  } finally {
    add(openCalls, check, -1);
  }
}

function add(totals: WeakMap<Check, number>, check: Check, amount: number): void {
  totals.set(check, (totals.get(check) ?? 0) + amount);
}
