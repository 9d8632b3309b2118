/** HWUI's timing data for a frame at API 37, in order. */
const COLUMNS = [
  ...['Flags', 'FrameTimelineVsyncId', 'IntendedVsync', 'Vsync', 'InputEventId', 'HandleInputStart', 'AnimationStart'],
  ...['PerformTraversalsStart', 'DrawStart', 'FrameDeadline', 'FrameStartTime', 'FrameInterval', 'WorkloadTarget'],
  ...['AnimationTime', 'SyncQueued', 'SyncStart', 'IssueDrawCommandsStart', 'SwapBuffers', 'FrameCompleted'],
  ...['DequeueBufferDuration', 'QueueBufferDuration', 'GpuCompleted', 'SwapBuffersCompleted', 'DisplayPresentTime'],
  'CommandSubmissionCompleted',
];
const RING_SIZE = 120;
const LONGEST_STAGE_NS = 10e9;

const steps = (from: number, to: number, step: number): number[] =>
  Array.from({ length: (to - from) / step + 1 }, (_, index) => from + index * step);
const BUCKETS_MS = [...steps(5, 32, 1), ...steps(34, 48, 2), ...steps(53, 133, 4), ...steps(150, 4950, 50)];

/** A frame that missed its deadline is counted under each stage that took this share of an interval. */
const CAUSES = [
  { label: 'Missed Vsync', from: 'IntendedVsync', to: 'Vsync', share: 0 },
  { label: 'Slow UI thread', from: 'Vsync', to: 'SyncStart', share: 0.5 },
  { label: 'Slow bitmap uploads', from: 'SyncStart', to: 'IssueDrawCommandsStart', share: 0.2 },
  { label: 'Slow issue draw commands', from: 'IssueDrawCommandsStart', to: 'FrameCompleted', share: 0.75 },
];

/** Keeps a process's frames as HWUI's jank tracker does, and prints them as `dumpsys gfxinfo` does. */
export class FrameStats {
  private window = '';
  private since = process.hrtime.bigint();
  private rows: string[] = [];
  private counts = new Map<string | number, number>();

  add(window: string, row: string): void {
    this.window = window;
    this.rows = [...this.rows.slice(1 - RING_SIZE), row];
    const values = row.split(',').map(Number);
    const at = (column: string): number => values[COLUMNS.indexOf(column)] ?? 0;
    const duration = at('FrameCompleted') - at('IntendedVsync');
    this.count('total');
    this.count(BUCKETS_MS.findLast((bucket) => bucket <= duration / 1e6) ?? 5);
    if (duration > at('FrameInterval')) this.count('legacy');
    if (at('FrameCompleted') < at('FrameDeadline')) return;
    this.count('janky');
    for (const { label, from, to, share } of CAUSES) {
      const taken = at(to) - at(from);
      if (taken > share * at('FrameInterval') && taken < LONGEST_STAGE_NS) this.count(label);
    }
  }

  reset(): void {
    this.since = process.hrtime.bigint();
    this.rows = [];
    this.counts.clear();
  }

  print({ framestats }: { framestats: boolean }): string {
    const summary = this.summary();
    const table = [
      '---PROFILEDATA---',
      ...[COLUMNS.join(','), ...this.rows].map((row) => `${row},`),
      '---PROFILEDATA---',
    ];
    const window = [`\t${this.window}/android.view.ViewRootImpl (visibility=0)`];
    if (framestats) window.push(`Window: ${this.window}`, ...summary, '', ...table);
    return [
      ...summary,
      '',
      'Pipeline=Skia (CPU)',
      '',
      'Profile data in ms:',
      '',
      ...(this.window ? window : []),
      '',
    ].join('\n');
  }

  private summary(): string[] {
    const total = this.countOf('total');
    const share = (key: string): string =>
      `${this.countOf(key)} (${(total ? (100 * this.countOf(key)) / total : 0).toFixed(2)}%)`;
    return [
      `Stats since: ${this.since}ns`,
      `Total frames rendered: ${total}`,
      `Janky frames: ${share('janky')}`,
      `Janky frames (legacy): ${share('legacy')}`,
      ...[50, 90, 95, 99].map((rank) => `${rank}th percentile: ${this.percentile(rank)}ms`),
      ...CAUSES.map(({ label }) => `Number ${label}: ${this.countOf(label)}`),
      `Number Frame deadline missed: ${this.countOf('janky')}`,
      `Number Frame deadline missed (legacy): ${this.countOf('legacy')}`,
      `HISTOGRAM: ${BUCKETS_MS.map((bucket) => `${bucket}ms=${this.countOf(bucket)}`).join(' ')}`,
    ];
  }

  /** Counted down from the slowest bucket, so that with no frames it is 4950, as on a device. */
  private percentile(rank: number): number {
    const total = this.countOf('total');
    let remaining = total - Math.floor((rank * total) / 100);
    return BUCKETS_MS.findLast((bucket) => (remaining -= this.countOf(bucket)) <= 0) ?? 0;
  }

  private count(key: string | number): void {
    this.counts.set(key, this.countOf(key) + 1);
  }

  private countOf(key: string | number): number {
    return this.counts.get(key) ?? 0;
  }
}
