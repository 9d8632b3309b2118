import { setTimeout as sleep } from 'node:timers/promises';
import { poll } from '../../support/wait.js';
import { nanosToMs } from '../probe-rows.js';
import type { FrameTimeline } from './timelines.js';
import { type FrameFigures, frameFigures } from './frame-figures.js';
import { FrameHistory, type Gap } from './frame-history.js';
import { isUsable } from './frame.js';
import { parseDumps } from './gfxinfo-parser.js';

/** The ring of 120 frames lasts 1 s at 120 Hz, and each dump costs the app a little time. */
const POLL_INTERVAL_MS = 500;
/** Longer than a slow frame, and shorter than the half second between the blinks of a text cursor. */
const STILL_MS = 250;

/** What an app drew between the first dump and the last, over all of its processes and windows. */
export interface FrameMeasurement extends FrameFigures {
  /** By the device's counters, which a gap does not affect. */
  rendered: number;
  janky: number;
  /** Frames that the counters have and no dump showed: those in a gap, or the last of a window that closed. */
  unseen: number;
  gaps: Gap[];
  polls: number;
  /** Why there are no figures. Null when there are. */
  notMeasured: string | null;
}

/** Gathers frames from repeated dumps. It never resets the app's counters, which others may be reading. */
export class FramePoller {
  private readonly history = new FrameHistory();
  private polls = 0;

  /** `dump` gives the output of `dumpsys gfxinfo PACKAGE framestats`. */
  constructor(private readonly dump: () => Promise<string>) {}

  /** The first poll marks the start: the frames that it shows are left out. */
  async poll(): Promise<void> {
    for (const process of parseDumps(await this.dump())) {
      if (this.polls === 0) this.history.startAfter(process);
      else this.history.add(process);
    }
    this.polls++;
  }

  /** Polls until the work has ended, and once after that. The work's error is thrown then. */
  async pollDuring(work: Promise<unknown>): Promise<void> {
    let hasEnded = false;
    const ended = Promise.allSettled([work]).then(() => (hasEnded = true));
    for (let isLast = false; !isLast;) {
      await Promise.race([ended, sleep(POLL_INTERVAL_MS)]);
      isLast = hasEnded;
      await this.poll();
    }
    await work;
  }

  /** `intervalMs` is the budget of the frames that state none. */
  timeline(intervalMs: number | null): FrameTimeline {
    const windows = this.history.processes.flatMap((process) => process.windows);
    const frames = windows.flatMap((window) => window.frames.filter(isUsable)).sort((a, b) => a.startNs - b.startNs);
    return {
      frames: frames.map(({ startNs, timing: { totalMs, budgetMs, stage, stageMs } }) => ({
        startMs: nanosToMs(startNs),
        totalMs,
        budgetMs: budgetMs ?? intervalMs ?? undefined,
        stagesMs: { [stage]: stageMs },
      })),
    };
  }

  measurement(): FrameMeasurement {
    const { processes } = this.history;
    const windows = processes.flatMap((process) => process.windows);
    const growth = (counter: 'total' | 'janky'): number =>
      processes.reduce(
        (sum, { latest, atStart }) => sum + Math.max((latest.summary?.[counter] ?? 0) - (atStart?.[counter] ?? 0), 0),
        0,
      );
    const [rendered, janky] = [growth('total'), growth('janky')];
    const figures = frameFigures(
      windows.flatMap(({ frames }) => frames),
      { counters: { total: rendered, janky } },
    );
    const gaps = windows.flatMap((window) => window.gaps);
    const inGaps = gaps.reduce((sum, { frames }) => sum + (frames ?? 0), 0);
    return {
      ...figures,
      rendered,
      janky,
      unseen: Math.max(rendered - figures.rows, inGaps),
      gaps,
      polls: this.polls,
      notMeasured: figures.usable > 0 ? null : whyNothing(processes.length, figures.rows, rendered),
    };
  }
}

/** Waits until an app draws nothing between two dumps, as when a fling has ended. False if it never did within the limit. */
export async function untilStill(dump: () => Promise<string>, limitMs: number, signal?: AbortSignal): Promise<boolean> {
  const isStill = async (): Promise<boolean> => {
    const poller = new FramePoller(dump);
    await poller.poll();
    await sleep(STILL_MS, undefined, { signal });
    await poller.poll();
    const { rendered, rows } = poller.measurement();
    return rendered + rows === 0;
  };
  return poll(isStill, Boolean, limitMs, 0);
}

function whyNothing(processes: number, rows: number, rendered: number): string {
  if (processes === 0)
    return 'the device has no such process. Check the name, and start the app before or while it is measured.';
  if (rows > 0) return `all ${rows} of its frames are flagged or corrupt. Drive the app for longer.`;
  if (rendered > 0) return `it drew ${rendered} frames, but no dump showed them. Keep its window open for longer.`;
  return 'it drew no frames while it was measured. Video and games in a SurfaceView do not show in gfxinfo.';
}
