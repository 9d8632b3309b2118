import { detached } from '../../support/text.js';
import { FrameTable } from './frame-table.js';
import type { Frame } from './frame.js';
import type { JankCounters } from './refresh-intervals.js';

/** The device's own counters, since the process began or was last reset. */
export interface Summary {
  total: number | null;
  /** From API 31, frames that missed their deadline. Before it, frames longer than a refresh interval. */
  janky: number | null;
  jankyLegacy: number | null;
  p50Ms: number | null;
  p90Ms: number | null;
  p95Ms: number | null;
  p99Ms: number | null;
}

interface Counted extends Pick<JankCounters, 'histogram'> {
  summary: Summary | null;
  /** When the counters began. */
  since: number | null;
}

export interface WindowDump extends Counted {
  name: string | null;
  /** The hash of its ViewRootImpl. */
  id: string | null;
  frames: Frame[];
  /** The sum of each row of the Draw, Prepare, Process and Execute table. */
  profileMs: number[];
}

export interface ProcessDump extends Counted {
  package: string | null;
  pid: number | null;
  windows: WindowDump[];
}

const COUNTERS: [keyof Summary, RegExp][] = [
  ['total', /Total frames rendered:\s*(\d+)/],
  ['janky', /Janky frames:\s*(\d+)/],
  ['jankyLegacy', /Janky frames \(legacy\):\s*(\d+)/],
  ['p50Ms', /50th percentile:\s*(\d+(?:[.,]\d+)?) ?ms/],
  ['p90Ms', /90th percentile:\s*(\d+(?:[.,]\d+)?) ?ms/],
  ['p95Ms', /95th percentile:\s*(\d+(?:[.,]\d+)?) ?ms/],
  ['p99Ms', /99th percentile:\s*(\d+(?:[.,]\d+)?) ?ms/],
];
const NO_PERCENTILES = { p50Ms: null, p90Ms: null, p95Ms: null, p99Ms: null };
/** Spares the lines of a long log every other test. */
const OF_INTEREST =
  /Graphics info|ViewRootImpl|Window: |Stats since|frames rendered|Janky|percentile|HISTOGRAM|IntendedVsync|PROFILEDATA|Execute|View hierarchy|Profile data/i;
const VIEW_ROOT = /\/android\.view\.ViewRootImpl(?:@(\w+))?( \(visibility=\d+\))?$/;
const PROFILE_ROW = /^\d+[.,]\d+(?:\s+\d+[.,]\d+){2,3}$/;

/** Reads `dumpsys gfxinfo` a trimmed line at a time. Any part may be missing, as people paste fragments. */
export class GfxinfoParser {
  private process?: ProcessDump;
  private window?: WindowDump;
  private table?: FrameTable;
  private section?: 'windows' | 'profile table' | 'hierarchy';
  /** The window's ViewRootImpl line was the last thing read, so a `Window:` line is about the same window. */
  private justNamed = false;
  /** How many words another tool has put before each line. */
  private prefixWords = 0;

  constructor(private readonly onProcess: (dump: ProcessDump) => void) {}

  push(line: string): void {
    const frame = this.table?.read(line);
    if (frame) this.window?.frames.push(frame);
    else if (this.section === 'profile table' && PROFILE_ROW.test(line)) this.window?.profileMs.push(sumOf(line));
    else if (OF_INTEREST.test(line) && !this.readHeading(line)) this.readCounter(line);
  }

  end(): void {
    const { process } = this;
    this.process = this.window = this.table = this.section = undefined;
    if (!process) return;
    for (const { summary } of [process, ...process.windows]) {
      // With no frames, a device prints its slowest bucket, 4950 ms, for every percentile.
      if (summary?.total === 0) Object.assign(summary, NO_PERCENTILES);
    }
    this.onProcess(process);
  }

  private readHeading(line: string): boolean {
    const process = /Graphics info for pid (\d+) \[(.*?)\]/.exec(line);
    const table = FrameTable.from(line);
    if (process) {
      this.end();
      Object.assign(this.currentProcess(), { pid: Number(process[1]), package: detached(process[2] ?? '') });
      this.prefixWords = line.slice(0, process.index).split(/\s+/).filter(isPrefixWord).length;
    } else if (table) {
      if (!this.window || this.window.frames.length > 0) this.openWindow(null, null);
      this.table = table;
      this.justNamed = false;
    } else if (line.includes('PROFILEDATA')) {
      if (this.window?.frames.length) this.table = undefined;
    } else if (/Draw\s+(Prepare\s+)?Process\s+Execute$/.test(line)) {
      this.window ??= this.openWindow(null, null);
      this.section = 'profile table';
    } else if (line.endsWith('Profile data in ms:')) {
      this.section = 'windows';
    } else if (line.endsWith('View hierarchy:')) {
      this.section = 'hierarchy';
      this.table = undefined;
    } else {
      return this.readWindowName(this.prefixWords > 0 ? line.split(/\s+/).slice(this.prefixWords).join(' ') : line);
    }
    return true;
  }

  private readWindowName(line: string): boolean {
    const root = VIEW_ROOT.exec(line);
    if (root && (root[2] || this.section === 'windows' || this.section === 'profile table')) {
      this.openWindow(line.slice(0, root.index), root[1] ?? null);
      this.justNamed = true;
    } else if (line.startsWith('Window: ')) {
      if (!this.window || !this.justNamed) this.openWindow(line.slice('Window: '.length), null);
      this.justNamed = false;
    } else {
      return false;
    }
    return true;
  }

  private readCounter(line: string): void {
    const since = /Stats since:\s*(\d+)/.exec(line)?.[1];
    if (since !== undefined) this.holderFor((holder) => holder.since !== null).since = Number(since);
    if (/(?<!GPU )HISTOGRAM:/.test(line)) {
      const buckets = [...line.matchAll(/(\d+)ms=(\d+)/g)];
      const holder = this.window ?? this.process;
      if (holder) holder.histogram ??= buckets.map(([, ms, frames]) => [Number(ms), Number(frames)]);
    }
    for (const [field, pattern] of COUNTERS) {
      const value = pattern.exec(line)?.[1];
      if (value === undefined) continue;
      const holder = this.holderFor(({ summary }) => typeof summary?.[field] === 'number');
      holder.summary ??= { total: null, janky: null, jankyLegacy: null, ...NO_PERCENTILES };
      holder.summary[field] = Number(value.replace(',', '.'));
    }
  }

  /** A counter that comes a second time belongs to a window whose heading was cut out. */
  private holderFor(isTaken: (holder: Counted) => boolean): Counted {
    this.justNamed = false;
    const holder = this.window ?? this.currentProcess();
    return isTaken(holder) ? this.openWindow(null, null) : holder;
  }

  private currentProcess(): ProcessDump {
    return (this.process ??= { package: null, pid: null, summary: null, since: null, windows: [] });
  }

  private openWindow(name: string | null, id: string | null): WindowDump {
    const named = { name: name ? detached(name) : null, id };
    this.window = { ...named, summary: null, since: null, frames: [], profileMs: [] };
    this.table = undefined;
    this.currentProcess().windows.push(this.window);
    return this.window;
  }
}

/** Each process of one or more dumps, as it was printed. */
export function parseDumps(text: string): ProcessDump[] {
  const dumps: ProcessDump[] = [];
  const parser = new GfxinfoParser((dump) => dumps.push(dump));
  for (const line of text.split(/[\r\n]+/)) parser.push(line.trim());
  parser.end();
  return dumps;
}

function isPrefixWord(word: string): boolean {
  return word !== '' && !/^\W?\*\*$/.test(word);
}

function sumOf(row: string): number {
  return row.split(/\s+/).reduce((sum, cell) => sum + Number(cell.replace(',', '.')), 0);
}
