import { detached } from '../../support/text.js';
import type { Crash, Incident } from './incident.js';

/** Of each kind, so that a flood of slow frames hides no crash. */
const MOST_FORMS = 1000;
const MOST_CHARACTERS = 500;
const KINDS = ['crash', 'ANR', 'slow frame', 'cut line'] as const;

/** Lines that were not understood, and differ only in their numbers. */
export interface UnreadLines {
  looksLike: (typeof KINDS)[number];
  count: number;
  first: string;
}

/**
 * One incident leaves several lines. An echo is explained by an incident that was understood: the one with the pid in
 * the pattern's group, one whose process it names, any native crash, or any at all.
 */
type Echo = 'pid' | 'process' | 'native' | 'any';

type Form = UnreadLines & { echo?: Echo; pid: number };

const SIGNS: [UnreadLines['looksLike'], RegExp, Echo?][] = [
  ['crash', /FATAL (?:UNHANDLED )?EXCEPTION|(?<!Non-)Fatal Exception: |Fatal signal \d|WATCHDOG KILLING/],
  ['crash', /pid: \d+, .{0,200}>>> /],
  ['crash', /Process: \S+, PID: (\d+)/, 'pid'],
  ['crash', /am_crash\b.{0,100}?\[(\d+),/, 'pid'],
  ['crash', /\/\/ CRASH: \S+ \(pid (\d+)/, 'pid'],
  ['crash', /Process (\d+) exited due to signal \(?(?:4|6|7|8|11)\b/, 'pid'],
  ['crash', /signal \d+ \(SIG\w+\), code |Abort message: /, 'native'],
  ['crash', /shortMsg=Process crashed|_crash \((?:compressed )?text/, 'any'],
  ['ANR', /am_anr\b.{0,100}?\[\d+,(\d+),/, 'pid'],
  ['ANR', /\/\/ NOT RESPONDING: \S+ \(pid (\d+)/, 'pid'],
  ['ANR', /\bANR in \S|Application (?:is not r|Not R)esponding: /, 'process'],
  ['ANR', /Input (?:event )?dispatching timed out|_anr \((?:compressed )?text/, 'any'],
  ['slow frame', /[Ss]kipped \d[\d,.]* frames?\b|Skipped: (?:true|false) \d|Davey!/],
  ['slow frame', /doFrame (?:is|delay) \d|Missed (?:App|SF) frame|[Dd]ropped [1-9]\d* frames?\b/],
];

/** Matches every line that has a sign, those that are understood included. */
export const ANY_SIGN = new RegExp(SIGNS.map(([, { source }]) => source).join('|'));

/** Keeps the lines that look like trouble and gave no event, so that none is dropped in silence. */
export class UnreadLog {
  private readonly forms = new Map<string, Form>();
  private readonly formsOfKind = { crash: 0, ANR: 0, 'slow frame': 0, 'cut line': 0 };
  private beyondLimit = 0;

  /** `text` is the line's message, without its heading. */
  add(line: string, text: string): void {
    for (const [looksLike, pattern, echo] of SIGNS) {
      const match = pattern.exec(line);
      if (match) return this.keep(looksLike, line, text, echo, Number(match[1]));
    }
  }

  addCut(line: string): void {
    this.keep('cut line', line, '', undefined, NaN);
  }

  /** The most serious first. */
  remaining(crashes: Crash[], anrs: Incident[]): { count: number; lines: UnreadLines[] } {
    const lines = [...this.forms.values()]
      .filter((form) => !isExplained(form, form.looksLike === 'crash' ? crashes : anrs))
      .map(({ looksLike, count, first }) => ({ looksLike, count, first }))
      .sort((a, b) => KINDS.indexOf(a.looksLike) - KINDS.indexOf(b.looksLike));
    return { count: lines.reduce((sum, { count }) => sum + count, this.beyondLimit), lines };
  }

  private keep(looksLike: UnreadLines['looksLike'], line: string, text: string, echo: Echo | undefined, pid: number) {
    const key = `${looksLike} ${pid} ${text.slice(0, MOST_CHARACTERS).replace(/\d[\d.]*/g, '0')}`;
    const known = this.forms.get(key);
    if (known) known.count++;
    else if (this.formsOfKind[looksLike]++ >= MOST_FORMS) this.beyondLimit++;
    else this.forms.set(detached(key), { looksLike, count: 1, first: excerpt(line), echo, pid });
  }
}

/** Android Studio pads its columns. In a very long line, the sign may be far from the start. */
function excerpt(line: string): string {
  const short = line.replace(/\s+/g, ' ');
  const from = Math.max(short.search(ANY_SIGN) - MOST_CHARACTERS / 2, 0);
  return detached(short.slice(from, from + MOST_CHARACTERS));
}

function isExplained({ echo, pid, first }: Form, incidents: (Incident & Partial<Crash>)[]): boolean {
  const names = new Set<string | null>(first.match(/\w+(?:[.:]\w+)*/g));
  return incidents.some((incident) => {
    if (echo === 'pid' && incident.pid !== null) return incident.pid === pid;
    if (echo === 'pid' || echo === 'process') return names.has(incident.process);
    return echo === 'any' || (echo === 'native' && incident.kind === 'native');
  });
}
