export interface LogLine {
  pid: number;
  tid: number;
  /** V, D, I, W, E or F. */
  level: string;
  tag: string;
  text: string;
  raw: string;
}

/** Date and time, sometimes a user, then the process, the thread, the level and the tag. */
const THREADTIME = /^\d\d-\d\d \d\d:\d\d:\d\d\.\d+ +(?:\w+ +)?(\d+) +(\d+) ([VDIWEFA]) (.*?) *:(?: (.*))?$/s;

export function parseLogLine(line: string): LogLine | undefined {
  const raw = line.replace(/\r+$/, '');
  const [, pid, tid, level = '', tag = '', text = ''] = THREADTIME.exec(raw) ?? [];
  return pid === undefined ? undefined : { pid: Number(pid), tid: Number(tid), level, tag, text, raw };
}

/** The count in each of Choreographer's "Skipped N frames!" lines. */
export function skippedFrames(lines: readonly LogLine[]): number[] {
  return lines.flatMap(({ tag, text }) => {
    const count = tag === 'Choreographer' ? /^Skipped (\d+) frames!/.exec(text)?.[1] : undefined;
    return count === undefined ? [] : [Number(count)];
  });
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
