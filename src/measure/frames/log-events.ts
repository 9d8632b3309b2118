import { detached } from '../../support/text.js';
import { type LogLine, parseLogLine, parseLongHeader, skippedIn } from '../logcat.js';
import { frameFrom, type Stage } from './frame.js';

/** Of each kind of event, so that a log of any length fits in memory. All are counted. */
const MOST_LISTED = 1000;
const MOST_CHARACTERS = 500;
/** How far after its first line the rest of a report is looked for, as other processes' lines come between. */
const REPORT_LINES = 200;
const OF_INTEREST = /Skipped \d|Davey! |FATAL EXCEPTION|Fatal signal |>>> |ANR in /;
/** Enough to tell the line where its tag cannot be read. */
const CHOREOGRAPHER = /Choreographer.*?Skipped (\d+) frames!|Skipped (\d+) frames!\s+The application may be doing/;

/** A frame of 700 ms or more, which HWUI logs. */
export interface Davey {
  pid: number | null;
  durationMs: number;
  flags: number;
  stage: Stage | null;
  stageMs: number | null;
}

export interface Incident {
  pid: number | null;
  process: string | null;
  /** The exception, the signal's name, or the reason for the ANR. */
  cause: string | null;
}

export interface Crash extends Incident {
  kind: 'java' | 'native';
}

export interface LogEvents {
  skippedFrames: number[];
  daveys: Davey[];
  crashes: Crash[];
  anrs: Incident[];
  /** Including those beyond the lists' limit. */
  logCounts: Record<'daveys' | 'crashes' | 'anrs', number>;
}

type Source = Pick<LogLine, 'pid' | 'tag'>;

/** A report of several lines. `read` takes the next, and says whether that was the last one wanted. */
interface OpenReport extends Source {
  until: number;
  read(text: string): boolean;
}

/** Finds the events in a log of any layout, a trimmed line at a time. */
export class LogEventParser {
  readonly events: LogEvents = {
    skippedFrames: [],
    daveys: [],
    crashes: [],
    anrs: [],
    logCounts: { daveys: 0, crashes: 0, anrs: 0 },
  };
  private lineNumber = 0;
  private open: OpenReport[] = [];
  private longHeader?: Source;
  private previous?: Source;
  /** Crashes that libc has announced, whose tombstone another process is yet to write. */
  private signalled: Crash[] = [];

  push(raw: string): void {
    this.lineNumber++;
    const header = raw.endsWith(' ]') ? parseLongHeader(raw) : undefined;
    if (header) this.longHeader = header;
    if (header || raw === '' || (this.open.length === 0 && !OF_INTEREST.test(raw))) return;
    const line = parseLogLine(raw) ?? (this.longHeader && { ...this.longHeader, text: raw });
    // Android Studio prints the heading once for a message of several lines.
    const source = line ?? (this.open.length > 0 ? this.previous : undefined) ?? { pid: 0, tag: '' };
    const text = line?.text ?? raw;
    this.previous = source;
    this.open = this.open.filter(
      (report) =>
        report.until > this.lineNumber &&
        !(report.pid === source.pid && report.tag === source.tag && report.read(text)),
    );
    const skipped = line?.tag ? skippedIn(line) : CHOREOGRAPHER.exec(raw)?.slice(1).find(Boolean);
    if (skipped !== undefined) this.events.skippedFrames.push(Number(skipped));
    else this.readEvent(line ?? { pid: 0, tag: '' }, text);
  }

  private readEvent(source: Source, text: string): void {
    const pid = source.pid || null;
    const find = (tags: RegExp, pattern: RegExp): RegExpExecArray | null =>
      source.tag === '' || tags.test(source.tag) ? pattern.exec(text) : null;
    const davey = find(/^(OpenGLRenderer|HWUI)$/, /Davey! duration=(\d+)ms/);
    const signal = find(/^libc$/, /Fatal signal \d+ \((\w+)\)(?:.*, pid (\d+) \((.*)\))?/);
    const tombstone = find(/^DEBUG$/, /pid: (\d+), .*>>> (.*) <<</);
    const anr = find(/^ActivityManager$/, /ANR in (\S+)/);
    if (davey) this.list('daveys', daveyFrom(text, Number(davey[1]), pid));
    else if (signal) {
      const [, name, crashed, process] = signal;
      const crash: Crash = { kind: 'native', pid: Number(crashed) || pid, process: kept(process), cause: kept(name) };
      this.signalled = [...this.signalled.slice(-MOST_LISTED), this.list('crashes', crash)];
    } else if (tombstone) this.readTombstone(source, Number(tombstone[1]), kept(tombstone[2]));
    else if (anr) this.readAnr(source, kept(anr[1]));
    else if (find(/^AndroidRuntime$/, /FATAL EXCEPTION/)) this.readException(source);
  }

  private readException(source: Source): void {
    const crash = this.list('crashes', { kind: 'java', pid: source.pid || null, process: null, cause: null });
    this.follow(source, (text) => {
      const [, process, pid] = /Process: (\S+), PID: (\d+)/.exec(text) ?? [];
      Object.assign(crash, process ? { process: kept(process), pid: Number(pid) } : { cause: kept(text) });
      return !process;
    });
  }

  private readTombstone(source: Source, pid: number, process: string | null): void {
    const announced = this.signalled.findLast((crash) => crash.pid === pid || crash.pid === null);
    this.signalled = this.signalled.filter((crash) => crash !== announced);
    const crash = announced ?? this.list('crashes', { kind: 'native', pid, process, cause: null });
    Object.assign(crash, { pid, process });
    this.follow(source, (text) => (crash.cause ??= kept(/signal \d+ \((\w+)\)/.exec(text)?.[1])) !== null);
  }

  private readAnr(source: Source, process: string | null): void {
    const anr = this.list('anrs', { pid: null, process, cause: null });
    this.follow(source, (text) => {
      anr.pid ??= Number(/^PID: (\d+)/.exec(text)?.[1]) || null;
      return (anr.cause = kept(/^Reason: (.*)/.exec(text)?.[1])) !== null;
    });
  }

  private follow({ pid, tag }: Source, read: OpenReport['read']): void {
    this.open.push({ pid, tag, read, until: this.lineNumber + REPORT_LINES });
  }

  private list<Kind extends keyof LogEvents['logCounts']>(
    kind: Kind,
    event: LogEvents[Kind][number],
  ): LogEvents[Kind][number] {
    if (this.events.logCounts[kind]++ < MOST_LISTED) (this.events[kind] as unknown[]).push(event);
    return event;
  }
}

function daveyFrom(text: string, durationMs: number, pid: number | null): Davey {
  const fields = new Map([...text.matchAll(/\b(\w+)=(-?\d+)/g)].map(([, name, value]) => [name, Number(value)]));
  const { flags, timing } = frameFrom((name) => fields.get(name) ?? NaN);
  return { pid, durationMs, flags, stage: timing?.stage ?? null, stageMs: timing?.stageMs ?? null };
}

function kept(text: string | undefined): string | null {
  return text === undefined ? null : detached(text.slice(0, MOST_CHARACTERS));
}
