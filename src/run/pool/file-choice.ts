import { sum } from '../../measure/statistics.js';

/** A device is not trusted with a file that would make the run late if it took this many times as long. */
const FEARED_SLOWNESS = 2;
/** Below this, a device's slowness is put down to its files. */
const CLEAR_SLOWNESS = 1.25;
/** The share of the longest file's time by which it may be put off, to learn which devices are slow. */
const MOST_DELAY = 0.05;
/** Nothing is gained by planning for a shorter file. */
const LONG_FILE_MS = 2000;

interface Times {
  expectedMs: number;
  takenMs: number;
}

/**
 * Which file each of several devices takes next. Longest first ends soonest, unless a slow device draws a long file.
 * So each device first shows its pace on a short one, and a slow one keeps to what it can finish with the others.
 */
export class FileChoice {
  private readonly all: Times = { expectedMs: 0, takenMs: 0 };
  private readonly byStation = new Map<string, Times>();
  private readonly totalMs: number;
  private readonly firstFileLimitMs: number;

  /** `expected` has each file's time in ms. */
  constructor(
    private readonly expected: ReadonlyMap<string, number>,
    private readonly stations: number,
  ) {
    const times = [...expected.values()];
    this.totalMs = sum(times);
    const [longest, share] = [times.reduce((most, ms) => Math.max(most, ms), 0), this.totalMs / stations];
    const isAtRisk = longest >= LONG_FILE_MS && longest * FEARED_SLOWNESS > share;
    const slack = Math.max(share - longest, longest * MOST_DELAY);
    this.firstFileLimitMs = isAtRisk ? Math.min(slack, share / FEARED_SLOWNESS) : Infinity;
  }

  /** The station has run the whole file. */
  noteTime(station: string, file: string, takenMs: number): void {
    const own = this.byStation.get(station) ?? { expectedMs: 0, takenMs: 0 };
    this.byStation.set(station, own);
    for (const times of [own, this.all]) {
      times.expectedMs += this.timeOf(file);
      times.takenMs += takenMs;
    }
  }

  /** `files` are those that wait, longest first. Nothing stands for the first of them. */
  choose(station: string, files: Iterable<string>): string | undefined {
    const own = this.byStation.get(station);
    const slowness = own ? paceOf(own) / paceOf(this.all) : NaN;
    if (own && !(slowness > CLEAR_SLOWNESS)) return undefined;
    const waiting = [...files];
    const longestWithin = (ms: number): string | undefined => waiting.find((file) => this.timeOf(file) <= ms);
    if (!own) return longestWithin(this.firstFileLimitMs);
    const leftMs = this.totalMs - this.all.expectedMs;
    const waitingMs = sum(waiting.map((file) => this.timeOf(file)));
    // The files that are running are taken to be half done.
    return longestWithin((leftMs + waitingMs) / 2 / this.stations / slowness) ?? waiting.at(-1);
  }

  private timeOf(file: string): number {
    return this.expected.get(file) ?? 0;
  }
}

function paceOf({ expectedMs, takenMs }: Times): number {
  return takenMs / expectedMs;
}
