import { randomInt } from 'node:crypto';
import { FrameHistogram } from './frame-histogram.js';
import { frameHeader, readFrameRow } from './frame-row.js';
import { JankTracker } from './jank-tracker.js';

const RING_SIZE = 120;
const RANKS = [50, 90, 95, 99];
const MARKER = '---PROFILEDATA---';

function emptyRecord(apiLevel: number) {
  return {
    since: process.hrtime.bigint(),
    rows: [] as string[],
    jank: new JankTracker(apiLevel),
    times: FrameHistogram.ofWholeFrames(),
    gpuTimes: FrameHistogram.ofGpuTimes(),
  };
}

/** Keeps a process's frames, and prints them as its level's `dumpsys gfxinfo` does. */
export class FrameStats {
  private window = '';
  private readonly viewRoot = `android.view.ViewRootImpl@${randomInt(2 ** 28).toString(16)}`;
  private record: ReturnType<typeof emptyRecord>;

  constructor(private readonly apiLevel: number) {
    this.record = emptyRecord(apiLevel);
  }

  /** The row has the level's own columns. */
  add(window: string, row: string): void {
    const { rows, jank, times, gpuTimes } = this.record;
    const frame = readFrameRow(row, this.apiLevel);
    this.window = window;
    if (rows.push(row) > RING_SIZE) rows.shift();
    jank.add(frame);
    times.add(frame.between('IntendedVsync', 'FrameCompleted'));
    // A frame drawn in software may have no swap, and then has no GPU time.
    if (frame.at('SwapBuffers') > 0) gpuTimes.add(frame.at('GpuCompleted') - frame.at('SwapBuffers'));
  }

  reset(): void {
    this.record = emptyRecord(this.apiLevel);
  }

  print({ framestats }: { framestats: boolean }): string {
    const summary = this.summary();
    const name = `${this.window}/${this.viewRoot}`;
    const table = [frameHeader(this.apiLevel), ...this.record.rows].map((row) => `${row},`);
    const ownSummary = this.apiLevel >= 28 ? [`Window: ${this.window}`, ...summary] : [];
    const window = [
      `\t${name} (visibility=0)`,
      ...(framestats ? [...ownSummary, '', MARKER, ...table, MARKER, ''] : []),
    ];
    return [
      ...[...summary, '', 'Pipeline=Skia (CPU)', ''],
      ...['Profile data in ms:', '', ...(this.window ? window : [])],
      ...['View hierarchy:', '', ...(this.window ? [`  ${name}`] : []), ''],
    ].join('\n');
  }

  private summary(): string[] {
    const { since, jank, times, gpuTimes } = this.record;
    const ofNoFrames = this.apiLevel >= 28 ? '0.00' : 'nan';
    const share = (count: number): string =>
      `${count} (${times.total ? ((100 * count) / times.total).toFixed(2) : ofNoFrames}%)`;
    const gpu = RANKS.map((rank) => `${rank}th gpu percentile: ${gpuTimes.percentile(rank)}ms`);
    return [
      `Stats since: ${since}ns`,
      `Total frames rendered: ${times.total}`,
      `Janky frames: ${share(jank.janky)}`,
      ...(this.apiLevel >= 31 ? [`Janky frames (legacy): ${share(jank.jankyLegacy)}`] : []),
      ...RANKS.map((rank) => `${rank}th percentile: ${times.percentile(rank)}ms`),
      ...[...jank.reasons].map(([label, count]) => `Number ${label}: ${count}`),
      `HISTOGRAM: ${times.toString()}`,
      ...(this.apiLevel >= 30 ? [...gpu, `GPU HISTOGRAM: ${gpuTimes.toString()}`] : []),
    ];
  }
}
