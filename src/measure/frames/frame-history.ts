import { type Frame, isTimestamp } from './frame.js';
import type { ProcessDump, Summary, WindowDump } from './gfxinfo-parser.js';

const RING_SIZE = 120;
/** The flag of a row that was never drawn, which the counters leave out. */
const SKIPPED_FRAME = 8;

/** Frames that left the ring between two dumps. */
export interface Gap {
  /** Null where the device keeps no count for each window. */
  frames: number | null;
  durationMs: number | null;
}

/** One window's frames over any number of dumps, each frame once. */
export class WindowHistory {
  readonly frames: Frame[] = [];
  readonly gaps: Gap[] = [];
  /** Where each known frame is in `frames`; -1 for one from before the measurement. */
  private positions = new Map<string, number>();

  constructor(public latest: WindowDump) {}

  overlaps({ frames }: WindowDump): boolean {
    return frames.some(({ key }) => this.positions.has(key));
  }

  ignore({ frames }: WindowDump): void {
    for (const { key } of frames) this.positions.set(key, -1);
  }

  add(dump: WindowDump): void {
    if (dump !== this.latest) this.noteGap(dump);
    const added: [string, number][] = [];
    for (const frame of dump.frames) {
      const position = this.positions.get(frame.key);
      if (position === undefined) added.push([frame.key, this.frames.push(frame) - 1]);
      // The earlier dump may have caught it unfinished.
      else if (position >= 0 && frame.timing) this.frames[position] = frame;
    }
    for (const [key, position] of added) this.positions.set(key, position);
    this.latest = dump;
  }

  private noteGap(dump: WindowDump): void {
    if (dump.frames.length === 0 || this.overlaps(dump)) return;
    const [before, after] = [this.latest.summary?.total ?? null, dump.summary?.total ?? null];
    // A device leaves out rows that never reached the render thread, so a full ring may print fewer than it holds.
    const hasWrapped =
      this.latest.frames.length > 0 || Math.max(dump.frames.length, (after ?? 0) - (before ?? 0)) >= RING_SIZE;
    if (!hasWrapped) return;
    const drawn = dump.frames.filter(({ flags }) => (flags & SKIPPED_FRAME) === 0).length;
    const frames = before === null || after === null ? null : after - before - drawn;
    if (frames !== null && frames <= 0) return;
    const last = this.latest.frames.findLast(({ startNs }) => isTimestamp(startNs));
    const next = dump.frames.find(({ startNs }) => isTimestamp(startNs));
    this.gaps.push({ frames, durationMs: last && next ? (next.startNs - last.startNs) / 1e6 : null });
  }
}

export interface ProcessHistory {
  latest: ProcessDump;
  /** The counters when the measurement began, if the process was running then. */
  atStart: Summary | null;
  windows: WindowHistory[];
}

/** Joins successive dumps. A process that was restarted, or whose counters were reset, starts a new entry. */
export class FrameHistory {
  private readonly byIdentity = new Map<string, ProcessHistory>();

  get processes(): ProcessHistory[] {
    return [...this.byIdentity.values()];
  }

  /** Leaves out everything up to this dump. */
  startAfter(dump: ProcessDump): void {
    const process = this.processFor(dump);
    process.atStart = dump.summary;
    for (const window of dump.windows) windowFor(process, window).ignore(window);
  }

  add(dump: ProcessDump): void {
    const process = this.processFor(dump);
    process.latest = dump;
    for (const window of dump.windows) windowFor(process, window).add(window);
  }

  private processFor(dump: ProcessDump): ProcessHistory {
    const identity = JSON.stringify([dump.package, dump.pid, dump.since]);
    const process = this.byIdentity.get(identity) ?? { latest: dump, atStart: null, windows: [] };
    this.byIdentity.set(identity, process);
    return process;
  }
}

function windowFor({ windows }: ProcessHistory, dump: WindowDump): WindowHistory {
  const isIdentified = dump.id !== null || dump.since !== null;
  const known = windows.findLast((window) => {
    const { name, id, since } = window.latest;
    return name === dump.name && id === dump.id && since === dump.since && (isIdentified || window.overlaps(dump));
  });
  if (known) return known;
  const window = new WindowHistory(dump);
  windows.push(window);
  return window;
}
