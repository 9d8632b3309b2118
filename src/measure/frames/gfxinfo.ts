import { median } from '../statistics.js';
import { type FrameFigures, frameFigures } from './frame-figures.js';
import { FrameHistory, type Gap, type WindowHistory } from './frame-history.js';
import { parseDumps, type ProcessDump, type Summary } from './gfxinfo-parser.js';

export interface WindowFrames extends FrameFigures {
  name: string | null;
  summary: Summary | null;
  gaps: Gap[];
  /** From the table that `debug.hwui.profile` adds, which leaves out the wait for the main thread. */
  profile: { frames: number; p50Ms: number; worstMs: number } | null;
}

export interface ProcessFrames {
  package: string | null;
  pid: number | null;
  summary: Summary | null;
  windows: WindowFrames[];
}

/** The output of `dumpsys gfxinfo`. Successive dumps in one text are joined, with each frame counted once. */
export function parseGfxinfo(text: string): ProcessFrames[] {
  const history = new FrameHistory();
  for (const dump of parseDumps(text)) history.add(dump);
  return processFrames(history);
}

export function processFrames({ processes }: FrameHistory, refreshRate?: number): ProcessFrames[] {
  return processes.map(({ latest, windows }) => ({
    package: latest.package,
    pid: latest.pid,
    summary: latest.summary,
    windows: windows.map((window) => windowFrames(window, latest, refreshRate)),
  }));
}

function windowFrames(
  { latest, frames, gaps }: WindowHistory,
  process: ProcessDump,
  refreshRate?: number,
): WindowFrames {
  const { name, summary, profileMs } = latest;
  // Before API 28, only the process has counters.
  const counted = summary ? latest : process;
  const counters = counted.summary ? { ...counted.summary, histogram: counted.histogram } : undefined;
  const profile =
    profileMs.length > 0
      ? { frames: profileMs.length, p50Ms: median(profileMs), worstMs: profileMs.reduce((a, b) => Math.max(a, b)) }
      : null;
  return { name, summary, ...frameFigures(frames, { refreshRate, counters }), gaps, profile };
}
