import { sum } from '../../measure/statistics.js';
import type { Terms } from './exchange.js';
import type { Both } from './paired-samples.js';
import { isWanted, type Share } from './share.js';

/** With fewer pairs of processes, only a gross change is ever decided. */
const USEFUL_PAIRS = 6;
/** Of a whole check, in one pair of processes. */
const EXCHANGES = { usual: 4, most: 12 };
const LONGEST_SHARE_MS = 6000;
const MOST_SHARE_OF_LIMIT = 1 / 15;
/** A check is given up after this many exchanges in a row that measured nothing. */
const MOST_EMPTY_EXCHANGES = 3;

/** A check that measures something on both sides. */
export interface Contest {
  id: string;
  /** The least that one run of it on each side is expected to take. */
  exchangeMs: number;
}

export interface Exchanged {
  hasSamples: boolean;
  /** For a check that samples in rounds: the time that those took which it could have done without. */
  extraMs?: number;
}

/** The two devices, as the schedule sees them. */
export interface Stage {
  now(): number;
  /** The run has been stopped, or a device lost. */
  isOver(): boolean;
  /** Gives each side a new process. */
  restart(): Promise<void>;
  /** One run of a check on each side, in that order. One that samples in rounds fills the share with them. */
  exchange(id: string, terms: Omit<Terms, 'series'>): Promise<Exchanged>;
  giveUp(id: string): void;
  /** The checks with a metric that the samples so far leave undecided. */
  undecided(): Set<string>;
}

interface Standing extends Contest {
  emptyExchanges: number;
  pairs: number;
}

/**
 * Has the sides take turns at each check, in one pair of processes after another, until all is decided. Returns the checks
 * for which the time ran out first.
 */
export async function takeTurns(contests: Contest[], stage: Stage, limitMs: number): Promise<string[]> {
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
    // A last pair with next to no samples would add more noise than it takes away.
    const chosen = affordable(open, restartMs, leftMs() - shareMs / 2);
    if (chosen.length === 0) return stage.isOver() ? [] : open.map(({ id }) => id);
    const pairEnd = stage.now() + leftMs() / Math.max(...chosen.map(pairsToCome));
    if (!isFirst) {
      const began = stage.now();
      await stage.restart();
      restartMs = stage.now() - began;
    }
    const leastMs = shareMs / chosen.length;
    for (const [index, standing] of chosen.entries()) {
      const costs = chosen.slice(index).map(({ exchangeMs }) => exchangeMs);
      const spareMs = (pairEnd - stage.now() - sum(costs)) / costs.length;
      await measure(standing, { leastMs, mostMs: Math.min(shareMs, Math.max(leastMs, spareMs)) }, stage, leftMs);
    }
  }
}

function pairsToCome({ pairs }: Standing): number {
  return Math.max(1, USEFUL_PAIRS - pairs);
}

/** The quickest checks, as many as can still be measured in enough processes. The very quickest needs room only for one more. */
function affordable(open: Standing[], restartMs: number, leftMs: number): Standing[] {
  let costMs = restartMs;
  return open
    .toSorted((a, b) => a.exchangeMs - b.exchangeMs)
    .filter((standing, index) => {
      const { exchangeMs } = standing;
      const wanted = index === 0 ? 1 : pairsToCome(standing);
      const fits = (costMs + exchangeMs) * wanted < leftMs;
      if (fits) costMs += exchangeMs;
      return fits;
    });
}

/** The order is AB, BA, AB and so on, so that a steady drift favours neither side. The next pair of processes begins with B. */
async function measure(standing: Standing, share: Share, stage: Stage, leftMs: () => number): Promise<void> {
  const began = stage.now();
  for (let count = 0; isWanted(count, EXCHANGES, stage.now() - began, share) && leftMs() > 0; count++) {
    const order: Both<number> = (standing.pairs + count) % 2 === 0 ? [0, 1] : [1, 0];
    const { hasSamples, extraMs } = await stage.exchange(standing.id, { order, share, leftMs: leftMs() });
    standing.emptyExchanges = hasSamples ? 0 : standing.emptyExchanges + 1;
    standing.exchangeMs = (stage.now() - began - (extraMs ?? 0)) / (count + 1);
    if ((hasSamples && extraMs !== undefined) || standing.emptyExchanges === MOST_EMPTY_EXCHANGES) break;
  }
  if (standing.emptyExchanges === MOST_EMPTY_EXCHANGES) stage.giveUp(standing.id);
  standing.pairs++;
}
