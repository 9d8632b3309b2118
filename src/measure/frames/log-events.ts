import { detached } from '../../support/text.js';
import { type LogLine, parseLogLine, parseLongHeader, skippedIn } from '../logcat.js';
import { frameFrom, type Stage } from './frame.js';
import type { Crash, Incident } from './incident.js';
import { StudioExportReader } from './studio-export.js';
import { ANY_SIGN, type UnreadLines, UnreadLog } from './unread-lines.js';

/** Of each kind of event, so that a log of any length fits in memory. All are counted. */
const MOST_LISTED = 1000;
const MOST_CHARACTERS = 500;
/** How far after its first line the rest of a report is looked for, as other processes' lines come between. */
const REPORT_LINES = 200;
/** Enough to tell the line where its tag cannot be read. */
const CHOREOGRAPHER = /Choreographer.*?Skipped (\d+) frames!|Skipped (\d+) frames!\s+The application may be doing/;
/** Where lines have no tags, the one after a crash's heading may be anything. Any class will do if it starts its line. */
const EXCEPTION =
  /(?:^(?:[a-z][\w$]*\.)+[\w$]+|(?:^|(?<![\w$.]|Caused by: )(?:[\w$]+\.)+)[\w$]*(?:Exception|Error|Throwable))(?:: .*|$)/;
const NO_SOURCE = { pid: 0, tag: '' };

/** A frame of 700 ms or more, which HWUI logs. */
export interface Davey {
  pid: number | null;
  durationMs: number;
  flags: number;
  stage: Stage | null;
  stageMs: number | null;
}

export interface LogEvents {
  skippedFrames: number[];
  daveys: Davey[];
  crashes: Crash[];
  anrs: Incident[];
  /** Including those beyond the lists' limit. */
  logCounts: Record<'daveys' | 'crashes' | 'anrs', number>;
  /** Lines that look like a crash, an ANR or a slow frame, and gave none of the above. */
  notUnderstood: { count: number; lines: UnreadLines[] };
}

type Source = Pick<LogLine, 'pid' | 'tag'>;

/** A report of several lines. `read` takes the next, and says whether that was the last one wanted. */
interface OpenReport extends Source {
  until: number;
  read(text: string): boolean;
}

/** Finds the events in a log of any layout, a trimmed line at a time. */
export class LogEventParser {
  private readonly events: Omit<LogEvents, 'notUnderstood'> = {
    skippedFrames: [],
    daveys: [],
    crashes: [],
    anrs: [],
    logCounts: { daveys: 0, crashes: 0, anrs: 0 },
  };
  private readonly studio = new StudioExportReader();
  private readonly unread = new UnreadLog();
  private lineNumber = 0;
  private open: OpenReport[] = [];
  private longHeader?: Source;
  private previous?: Source;
  /** Crashes that libc has announced, whose tombstone another process is yet to write. */
  private signalled: Crash[] = [];

  /** A line that `isCut` was too long, and has lost its end. */
  push(raw: string, isCut = false): void {
    const messages = this.studio.read(raw);
    if (isCut && !raw.startsWith('"message"')) this.unread.addCut(raw);
    if (messages.length === 0) return this.readLine(raw);
    for (const { lines, ...source } of messages) {
      for (const text of lines) this.readMessage(source, text.trim(), `${source.tag}: ${text}`);
    }
    this.previous = undefined;
  }

  end(): LogEvents {
    return { ...this.events, notUnderstood: this.unread.remaining(this.events.crashes, this.events.anrs) };
  }

  private readLine(raw: string): void {
    const header = raw.endsWith(' ]') ? parseLongHeader(raw) : undefined;
    if (header) this.longHeader = header;
    if (header || raw === '' || (this.open.length === 0 && !ANY_SIGN.test(raw))) return;
    const line = parseLogLine(raw) ?? (this.longHeader && { ...this.longHeader, text: raw });
    this.readMessage(line ?? NO_SOURCE, line?.text ?? raw, raw);
  }

  private readMessage({ pid, tag }: Source, text: string, raw: string): void {
    this.lineNumber++;
    // Android Studio prints the heading once for a message of several lines, and may leave out a repeated tag.
    const before = tag === '' && this.open.length > 0 ? this.previous : undefined;
    const source = (this.previous = { pid: pid || (before?.pid ?? 0), tag: before?.tag ?? tag });
    const isEvent = ANY_SIGN.test(raw) && this.readEvent({ pid, tag }, text, raw);
    if (isEvent) return;
    const isFor = (report: OpenReport): boolean => report.pid === source.pid && report.tag === source.tag;
    this.open = this.open.filter((report) => report.until > this.lineNumber && !(isFor(report) && report.read(text)));
    if (ANY_SIGN.test(raw)) this.unread.add(raw, text);
  }

  private readEvent(source: Source, text: string, raw: string): boolean {
    const skipped = source.tag ? skippedIn({ ...source, text }) : CHOREOGRAPHER.exec(raw)?.slice(1).find(Boolean);
    const pid = source.pid || null;
    const find = (tags: RegExp, pattern: RegExp): RegExpExecArray | null =>
      source.tag === '' || tags.test(source.tag) ? pattern.exec(text) : null;
    const davey = find(/^(OpenGLRenderer|HWUI)$/, /Davey! duration=(\d+)ms/);
    const signal = find(/^libc$/, /Fatal signal \d+ \((\w+)\)(?:.*, pid (\d+) \((.*)\))?/);
    const tombstone = find(/^DEBUG$/, /pid: (\d+), .*>>> (.*) <<</);
    // The window manager's "ANR in Window{...}" is an echo of the activity manager's.
    const anr = find(/^ActivityManager$/, /ANR in (?!\w+\{)(\S+)/);
    if (skipped !== undefined) this.events.skippedFrames.push(Number(skipped));
    else if (davey) this.list('daveys', daveyFrom(text, Number(davey[1]), pid));
    else if (signal) {
      const [, name, crashed, process] = signal;
      const crash: Crash = { kind: 'native', pid: Number(crashed) || pid, process: kept(process), cause: kept(name) };
      this.signalled = [...this.signalled.slice(-MOST_LISTED), this.list('crashes', crash)];
    } else if (tombstone) this.readTombstone(source, Number(tombstone[1]), kept(tombstone[2]));
    else if (anr) this.readAnr(source, kept(anr[1]));
    else if (find(/^AndroidRuntime$/, /FATAL EXCEPTION/)) this.readException(source);
    else return false;
    return true;
  }

  private readException(source: Source): void {
    const crash = this.list('crashes', { kind: 'java', pid: source.pid || null, process: null, cause: null });
    this.follow(source, 'AndroidRuntime', (text) => {
      const [, process, pid] = /Process: (\S+), PID: (\d+)/.exec(text) ?? [];
      if (process) Object.assign(crash, { process: kept(process), pid: Number(pid) });
      else if (source.pid === 0 && source.tag === '') crash.cause = kept(EXCEPTION.exec(text)?.[0]);
      else if (!/^\s*at /.test(text)) crash.cause = kept(text);
      return crash.cause !== null;
    });
  }

  private readTombstone(source: Source, pid: number, process: string | null): void {
    const announced = this.signalled.findLast((crash) => crash.pid === pid || crash.pid === null);
    this.signalled = this.signalled.filter((crash) => crash !== announced);
    const crash = announced ?? this.list('crashes', { kind: 'native', pid, process, cause: null });
    Object.assign(crash, { pid, process });
    this.follow(source, 'DEBUG', (text) => (crash.cause ??= kept(/signal \d+ \((\w+)\)/.exec(text)?.[1])) !== null);
  }

  private readAnr(source: Source, process: string | null): void {
    const anr = this.list('anrs', { pid: null, process, cause: null });
    this.follow(source, 'ActivityManager', (text) => {
      anr.pid ??= Number(/^PID: (\d+)/.exec(text)?.[1]) || null;
      return (anr.cause = kept(/^Reason: (.*)/.exec(text)?.[1])) !== null;
    });
  }

  /** `usualTag` stands in for one that Android Studio left blank. A new report ends the last one of its source. */
  private follow({ pid, tag }: Source, usualTag: string, read: OpenReport['read']): void {
    const source = (this.previous = { pid, tag: tag || (pid === 0 ? '' : usualTag) });
    this.open = this.open.filter((report) => report.pid !== pid || report.tag !== source.tag).slice(-REPORT_LINES);
    this.open.push({ ...source, read, until: this.lineNumber + REPORT_LINES });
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
