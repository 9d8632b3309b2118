const steps = (from: number, to: number, step: number): number[] =>
  Array.from({ length: (to - from) / step + 1 }, (_, index) => from + index * step);

/** HWUI's counts of frames by their time. A bucket's name is not always the least time that it holds. */
export class FrameHistogram {
  private readonly buckets: { name: number; fromMs: number; count: number }[];

  private constructor(names: number[], starts: number[]) {
    this.buckets = names.map((name, index) => ({ name, fromMs: starts[index] ?? name, count: 0 }));
  }

  static ofWholeFrames(): FrameHistogram {
    const [fine, coarse] = [[...steps(6, 32, 1), ...steps(34, 48, 2)], steps(200, 4950, 50)];
    return new FrameHistogram([5, ...fine, ...steps(53, 133, 4), 150, ...coarse], [0, ...fine, ...steps(52, 136, 4)]);
  }

  static ofGpuTimes(): FrameHistogram {
    return new FrameHistogram([...steps(1, 25, 1), 4950], steps(0, 25, 1));
  }

  get total(): number {
    return this.buckets.reduce((sum, { count }) => sum + count, 0);
  }

  add(nanos: number): void {
    const bucket = this.buckets.findLast(({ fromMs }) => fromMs <= nanos / 1e6);
    if (bucket) bucket.count++;
  }

  /** Counted down from the slowest bucket, so that with no frames it is 4950, as on a device. */
  percentile(rank: number): number {
    let remaining = this.total - Math.floor((rank * this.total) / 100);
    return this.buckets.findLast(({ count }) => (remaining -= count) <= 0)?.name ?? 0;
  }

  toString(): string {
    return this.buckets.map(({ name, count }) => `${name}ms=${count}`).join(' ');
  }
}
