import type { Both } from './paired-samples.js';

/** With fewer pairs of processes, only a gross change is ever decided. */
const USEFUL_PAIRS = 6;
/** For one check in one pair of processes. A few quick checks take more, as new processes would cost most of the time. */
const USUAL_EXCHANGES = 4;
const MOST_EXCHANGES = 12;
const LONGEST_SHARE_MS = 4000;
const MOST_SHARE_OF_LIMIT = 1 / 15;
/** A check is given up after this many exchanges in a row that measured nothing. */
const MOST_EMPTY_EXCHANGES = 3;

/** A check that measures something on both sides. */
export interface Contest {
  id: string;
  /** What one turn on each side is expected to take. */
  exchangeMs: number;
}

/** The two devices, as the schedule sees them. */
export interface Stage {
  now(): number;
  /** The run has been stopped, or a device lost. */
  isOver(): boolean;
  /** Gives each side a new process. */
  restart(): Promise<void>;
  /** One turn on each side, in that order. Returns whether that gave a pair of samples. */
  exchange(id: string, order: Both<number>): Promise<boolean>;
  giveUp(id: string): void;
  /** The checks with a metric that the samples so far leave undecided. */
  undecided(): Set<string>;
}

interface Standing extends Contest {
  emptyExchanges: number;
  pairs: number;
}

/** Has the sides take turns at each check, in one pair of processes after another, until all is decided or time is up. */
export async function takeTurns(contests: Contest[], stage: Stage, limitMs: number): Promise<void> {
  const deadline = stage.now() + limitMs;
  const leftMs = (): number => (stage.isOver() ? 0 : deadline - stage.now());
  const standings = contests.map((contest) => ({ ...contest, emptyExchanges: 0, pairs: 0 }));
  const shareMs = Math.min(LONGEST_SHARE_MS, limitMs * MOST_SHARE_OF_LIMIT);
  let restartMs = 0;
  for (let isFirst = true; ; isFirst = false) {
    const undecided = stage.undecided();
    const open = standings.filter(
      ({ id, emptyExchanges }) => undecided.has(id) && emptyExchanges < MOST_EMPTY_EXCHANGES,
    );
    const chosen = affordable(open, restartMs, leftMs());
    if (chosen.length === 0) return;
    if (!isFirst) {
      const began = stage.now();
      await stage.restart();
      restartMs = stage.now() - began;
    }
    for (const standing of chosen)
      await measure(standing, { leastMs: shareMs / chosen.length, mostMs: shareMs }, stage, leftMs);
  }
}

/** The quickest checks, as many as can still be measured in enough processes. The very quickest needs room only for one more. */
function affordable(open: Standing[], restartMs: number, leftMs: number): Standing[] {
  let costMs = restartMs;
  return open
    .toSorted((a, b) => a.exchangeMs - b.exchangeMs)
    .filter(({ exchangeMs, pairs }, index) => {
      const wanted = index === 0 ? 1 : Math.max(1, USEFUL_PAIRS - pairs);
      const fits = (costMs + exchangeMs) * wanted < leftMs;
      if (fits) costMs += exchangeMs;
      return fits;
    });
}

/** The order is AB, BA, AB and so on, so that a steady drift favours neither side. The next pair of processes begins with B. */
async function measure(
  standing: Standing,
  share: { leastMs: number; mostMs: number },
  stage: Stage,
  leftMs: () => number,
): Promise<void> {
  const began = stage.now();
  let count = 0;
  const isWanted = (): boolean =>
    count < MOST_EXCHANGES && stage.now() - began < (count < USUAL_EXCHANGES ? share.mostMs : share.leastMs);
  while (isWanted() && leftMs() > 0 && standing.emptyExchanges < MOST_EMPTY_EXCHANGES) {
    const hasSamples = await stage.exchange(standing.id, (standing.pairs + count) % 2 === 0 ? [0, 1] : [1, 0]);
    standing.emptyExchanges = hasSamples ? 0 : standing.emptyExchanges + 1;
    standing.exchangeMs = (stage.now() - began) / ++count;
  }
  if (standing.emptyExchanges === MOST_EMPTY_EXCHANGES) stage.giveUp(standing.id);
  standing.pairs++;
}
