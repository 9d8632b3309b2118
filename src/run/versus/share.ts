/** The time that one check has in one pair of processes. */
export interface Share {
  /** A quick check goes on for this long, or new processes would cost most of the time. */
  leastMs: number;
  mostMs: number;
}

/** Whether to take another turn on each side. */
export function isWanted(
  taken: number,
  counts: { usual: number; most: number },
  spentMs: number,
  { leastMs, mostMs }: Share,
): boolean {
  return taken < counts.most && spentMs < (taken < counts.usual ? mostMs : leastMs);
}
