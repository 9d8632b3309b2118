import type { FrameRow } from './frame-row.js';

/** The display's, for the levels whose rows do not state it. */
const INTERVAL_NS = 16_666_667;
const LONGEST_STAGE_NS = 10e9;
const INPUT_LATENCY = 'High input latency';
const MISSED = 'Frame deadline missed';
const MISSED_LEGACY = `${MISSED} (legacy)`;

/** A late frame is counted under each stage that took this share of an interval. */
const CAUSES = [
  { label: 'Missed Vsync', from: 'IntendedVsync', to: 'Vsync', share: 0 },
  // This column is read only up to API 27. Later, the counter is of frames that queued behind a late one.
  { label: INPUT_LATENCY, from: 'OldestInputEvent', to: 'Vsync', share: 1.5, lastLevel: 27 },
  { label: 'Slow UI thread', from: 'Vsync', to: 'SyncStart', share: 0.5 },
  { label: 'Slow bitmap uploads', from: 'SyncStart', to: 'IssueDrawCommandsStart', share: 0.2 },
  { label: 'Slow issue draw commands', from: 'IssueDrawCommandsStart', to: 'FrameCompleted', share: 0.75 },
];

/** Counts a process's late frames and their causes, by the rules of its level's HWUI. */
export class JankTracker {
  janky = 0;
  /** From API 31, the count by the rule of the levels before. */
  jankyLegacy = 0;
  /** In the order of the dump. */
  readonly reasons: Map<string, number>;
  private swapDeadline = 0;
  private nextUnqueuedStart = 0;

  constructor(private readonly apiLevel: number) {
    const deadlines = [...(apiLevel >= 28 ? [MISSED] : []), ...(apiLevel >= 31 ? [MISSED_LEGACY] : [])];
    this.reasons = new Map([...CAUSES.map(({ label }) => label), ...deadlines].map((label) => [label, 0]));
  }

  add(frame: FrameRow): void {
    if (this.apiLevel >= 31) return this.addWithDeadline(frame);
    const duration = frame.between('IntendedVsync', 'FrameCompleted');
    const isLong = duration > INTERVAL_NS;
    if (isLong) this.janky++;
    if (this.apiLevel >= 28 ? this.missesSwap(frame, duration, MISSED) : isLong) this.blame(frame, INTERVAL_NS);
  }

  private addWithDeadline(frame: FrameRow): void {
    const untilSwap = frame.between('IntendedVsync', 'SwapBuffersCompleted');
    if (untilSwap > INTERVAL_NS) this.jankyLegacy++;
    this.missesSwap(frame, untilSwap, MISSED_LEGACY);
    const interval = frame.at('FrameInterval');
    // Where HWUI extends the deadline of a queued frame, it has done so in the row.
    if (frame.at('GpuCompleted') >= frame.at('FrameDeadline')) {
      this.janky++;
      this.count(MISSED);
      this.blame(frame, interval);
      this.nextUnqueuedStart = vsyncAfter(frame, 'GpuCompleted', interval);
    } else if (startsBefore(frame, this.nextUnqueuedStart, interval)) {
      this.count(INPUT_LATENCY);
      this.nextUnqueuedStart += interval;
    }
  }

  /** From API 28, a frame that queues behind a late one has an interval more, and counts as input latency. */
  private missesSwap(frame: FrameRow, duration: number, label: string): boolean {
    const isQueued = startsBefore(frame, this.swapDeadline, INTERVAL_NS);
    this.swapDeadline = Math.max(this.swapDeadline, frame.at('IntendedVsync')) + INTERVAL_NS;
    const misses = frame.at('FrameCompleted') >= this.swapDeadline && duration >= INTERVAL_NS;
    if (misses) this.swapDeadline = vsyncAfter(frame, 'FrameCompleted', INTERVAL_NS);
    if (misses || isQueued) this.count(misses ? label : INPUT_LATENCY);
    return misses;
  }

  private blame(frame: FrameRow, interval: number): void {
    for (const { label, from, to, share, lastLevel = Infinity } of CAUSES) {
      const taken = frame.between(from, to);
      if (this.apiLevel <= lastLevel && taken > share * interval && taken < LONGEST_STAGE_NS) this.count(label);
    }
  }

  private count(label: string): void {
    this.reasons.set(label, (this.reasons.get(label) ?? 0) + 1);
  }
}

function startsBefore(frame: FrameRow, time: number, interval: number): boolean {
  return time - frame.at('IntendedVsync') > interval / 10;
}

function vsyncAfter(frame: FrameRow, column: string, interval: number): number {
  return frame.at(column) - ((frame.at(column) - frame.at('Vsync')) % interval) + interval;
}
