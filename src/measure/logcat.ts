export interface LogLine {
  pid: number;
  tid: number;
  /** V, D, I, W, E or F. */
  level: string;
  tag: string;
  text: string;
  raw: string;
}

const LEVEL = '(?<level>[VDIWEFA])';
const TEXT = '(?: (?<text>.*))?$';
/** The end of a time in any of logcat's forms, and sometimes a zone. */
const TIME = String.raw`\d[.,]\d{3,9}(?: [+-]\d{4})?`;

/** Each may follow a prefix: the date, and whatever another tool has put before it. */
const LAYOUTS = [
  // threadtime, sometimes with a user before the process.
  String.raw`${TIME}\s+(?:\w+:? +)?(?<pid>\d+)\s+(?<tid>\d+)\s+${LEVEL}\s(?<tag>.{0,200}?) *:${TEXT}`,
  // Android Studio, with the package after the tag. It may leave a repeated tag blank.
  String.raw`${TIME}\s+(?<pid>\d+)-(?<tid>\d+)(?: {12}|\s+(?<tag>\S{0,100}))\s.{0,200}?(?<=\s)${LEVEL}(?:\s{1,2}(?<text>.*))?$`,
  // brief, time and tag, and Android Studio before 2022.
  String.raw`(?:(?<studioPid>\d+)-(?<tid>\d+)/\S+ |(?<![\w/.]))${LEVEL}/(?<tag>[^:]{1,100}?) *(?:\((?: *\w+:)? *(?<pid>\d+)\))?[:\ufe55]${TEXT}`,
].map((layout) => new RegExp(`^(?<prefix>.{0,200}?)${layout}`, 's'));

const LONG_HEADER = new RegExp(String.raw`${TIME} +(?:\w+: *)?(\d+): *\w+ [VDIWEFA]/(.{0,200}?) *\]$`);

/** One line in any layout but `long`. A process or thread that the layout leaves out is 0, and a tag is empty. */
export function parseLogLine(line: string): LogLine | undefined {
  const raw = line.replace(/(?<!\r)\r+$/, '');
  let best: Record<string, string | undefined> | undefined;
  for (const layout of LAYOUTS) {
    const fields = layout.exec(raw)?.groups;
    // A message may quote a line in another layout, so the heading is the match that comes first.
    if (fields && (!best || (fields.prefix ?? '').length < (best.prefix ?? '').length)) best = fields;
  }
  if (!best) return undefined;
  const { studioPid = 0, pid = studioPid, tid = 0, level = '', tag = '', text = '' } = best;
  return { pid: Number(pid), tid: Number(tid), level, tag, text, raw };
}

/** The line that `logcat -v long` prints above each message. */
export function parseLongHeader(line: string): Pick<LogLine, 'pid' | 'tag'> | undefined {
  const [, pid, tag = ''] = LONG_HEADER.exec(line) ?? [];
  return pid === undefined ? undefined : { pid: Number(pid), tag };
}

export function skippedIn({ tag, text }: Pick<LogLine, 'tag' | 'text'>): number | undefined {
  const count = tag === 'Choreographer' ? /\bSkipped (\d+) frames!/.exec(text)?.[1] : undefined;
  return count === undefined ? undefined : Number(count);
}

/** The count in each of Choreographer's "Skipped N frames!" lines. */
export function skippedFrames(lines: readonly LogLine[]): number[] {
  return lines.flatMap((line) => skippedIn(line) ?? []);
}

/** How a process crashed, by its own last words: a signal's name, or an uncaught exception. */
export function crashOf(lines: readonly LogLine[], pid: number): string | undefined {
  const own = lines.filter((line) => line.pid === pid);
  for (const [index, { tag, text }] of own.entries()) {
    const signal = tag === 'libc' ? /^Fatal signal \d+ \((\w+)\)/.exec(text)?.[1] : undefined;
    if (signal) return signal;
    if (tag === 'AndroidRuntime' && text.startsWith('FATAL EXCEPTION')) {
      return own.slice(index + 1).find((next) => next.tag === tag && !next.text.startsWith('Process: '))?.text;
    }
  }
  return undefined;
}
