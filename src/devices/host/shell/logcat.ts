import { parseArgs } from 'node:util';
import type { LogEntry } from '../log-buffer.js';
import { type Command, valueOf } from './command.js';

const LEVELS = 'VDIWEFS';
const BUFFERS = ['main', 'system', 'crash', 'radio', 'events', 'security', 'kernel', 'stats', 'default', 'all'];

const pad = (value: number, width: number, fill = '0'): string => String(value).padStart(width, fill);

function timestamp(time: Date): string {
  const clock = [time.getHours(), time.getMinutes(), time.getSeconds()].map((part) => pad(part, 2)).join(':');
  return `${pad(time.getMonth() + 1, 2)}-${pad(time.getDate(), 2)} ${clock}.${pad(time.getMilliseconds(), 3)}`;
}

const brief = ({ level, tag, pid, text }: LogEntry): string =>
  `${level}/${tag.padEnd(8)}(${pad(pid, 5, ' ')}): ${text}`;
const FORMATS = new Map<string, (entry: LogEntry) => string>([
  ['brief', brief],
  ['raw', ({ text }) => text],
  ['time', (entry) => `${timestamp(entry.time)} ${brief(entry)}`],
  [
    'threadtime',
    ({ time, pid, tid, level, tag, text }) =>
      `${timestamp(time)} ${pad(pid, 5, ' ')} ${pad(tid, 5, ' ')} ${level} ${tag.padEnd(8)}: ${text}`,
  ],
]);

/** From filter expressions such as `Choreographer:I *:S`. */
function filterFrom(expressions: string[], pid: string | undefined): (entry: LogEntry) => boolean {
  const pairs = expressions.flatMap((expression) => expression.split(' ')).map((pair) => pair.split(':'));
  const invalid = pairs.find(([, level = 'V']) => !/^[\dVDIWEFS*]/i.test(level));
  if (invalid) throw new Error(`Invalid filter expression '${invalid.join(':')}'.`);
  const lowest = new Map(pairs.map(([tag, level = 'V']) => [tag, LEVELS.indexOf(level.toUpperCase())]));
  return (entry) =>
    (pid === undefined || entry.pid === Number(pid)) &&
    LEVELS.indexOf(entry.level) >= (lowest.get(entry.tag) ?? lowest.get('*') ?? 0);
}

function parse(args: string[]) {
  const flag = (short: string) => ({ type: 'boolean', short }) as const;
  const text = (short: string) => ({ type: 'string', short }) as const;
  const options = {
    ...{ clear: flag('c'), dump: flag('d'), silent: flag('s'), format: text('v'), tail: text('t'), from: text('T') },
    // There is one buffer, whichever is asked for.
    ...{ buffer: text('b'), pid: { type: 'string' } as const },
  };
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (cause) {
    throw new Error(`Unknown option in '${args.join(' ')}'`, { cause });
  }
}

export const logcat: Command = async (args, { system: { log }, out, hungUp }) => {
  const { values, positionals } = parse(args);
  const unknown = values.buffer?.split(',').find((name) => !BUFFERS.includes(name));
  if (unknown !== undefined) throw new Error(`Unknown buffer '${unknown}' listed for -b.`);
  if (values.clear) {
    log.entries = [];
    return;
  }
  const format = FORMATS.get(values.format ?? 'threadtime');
  if (!format) throw new Error(`Invalid -v '${values.format}'.`);
  const wanted = filterFrom([...(values.silent ? ['*:S'] : []), ...positionals], values.pid);
  const print = (entry: LogEntry): void => (wanted(entry) ? out(`${format(entry)}\n`) : undefined);
  const start = values.tail ?? values.from;
  const byCount = start === undefined || /^\d+$/.test(start);
  if (!byCount && !/^\d\d-\d\d \d\d:\d\d:\d\d\.\d+$/.test(start)) throw new Error(`'${start}' not in time format.`);
  const earlier = byCount
    ? log.entries.slice(-Number(start ?? 0))
    : log.entries.filter(({ time }) => timestamp(time) >= start);
  out('--------- beginning of main\n');
  earlier.forEach(print);
  if (values.dump || values.tail !== undefined) return;
  log.on('entry', print);
  await hungUp;
  log.off('entry', print);
};

export const log: Command = (args, { system }) => {
  const words = args.filter((arg, index) => !/^-[pt]$/.test(arg) && !/^-[pt]$/.test(args[index - 1] ?? ''));
  system.log.write(process, (valueOf(args, '-p') ?? 'i').toUpperCase(), valueOf(args, '-t') ?? 'log', words.join(' '));
};
