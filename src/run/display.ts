import { createLogUpdate } from 'log-update';
import colours from 'picocolors';
import { type CheckRecord, failsRun, isKnownFailure } from '../record/run-record.js';
import { describeCounts } from '../report/wording.js';
import { plainProgress, type Progress } from '../support/progress.js';
import { printable } from '../support/text.js';

const SPINNER = '⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏';
const FRAME_MS = 120;
const BAR_WIDTH = 24;

/** What the user sees while a run is under way. It goes to standard error. */
export interface RunDisplay extends Progress {
  checkBegan(device: string, check: string): void;
  checkEnded(done: number, total: number): void;
  fileEnded(device: string, checks: CheckRecord[]): void;
  close(): void;
}

/** A pipe's `isTTY` is undefined, which picocolors would take as leave to guess: it colours CI's logs and all of Windows. */
function isTerminal(stream: NodeJS.WriteStream): boolean {
  return Boolean(stream.isTTY) && process.env.TERM !== 'dumb';
}

export function usesColour(stream: NodeJS.WriteStream): boolean {
  return isTerminal(stream) && !process.env.NO_COLOR;
}

/** Live on a terminal; one line after another anywhere else. */
export function createDisplay({ live = isTerminal(process.stderr) } = {}): RunDisplay {
  if (live) return new LiveDisplay();
  const nothing = (): void => undefined;
  const fileEnded = (_: string, checks: CheckRecord[]): void => {
    if (checks.length > 0) console.error(fileLine(checks, colours.createColors(false)));
  };
  return { ...plainProgress, checkBegan: nothing, checkEnded: nothing, fileEnded, close: nothing };
}

function fileLine(checks: CheckRecord[], paint: ReturnType<typeof colours.createColors>): string {
  const isBad = checks.some((check) => failsRun(check) || check.status === 'broken');
  const file = printable(checks[0]?.file ?? '');
  const isUndecided = checks.some(({ status }) => status === 'inconclusive');
  const good = checks.some(isKnownFailure) ? paint.yellow('~') : paint.green('✓');
  return `${isBad ? paint.red('✗') : isUndecided ? paint.yellow('?') : good} ${file}  ${paint.dim(describeCounts(checks))}`;
}

class LiveDisplay implements RunDisplay {
  private readonly paint = colours.createColors(usesColour(process.stderr));
  private readonly update = createLogUpdate(process.stderr, { showCursor: true });
  /** What is going on, by step or by device. */
  private readonly active = new Map<unknown, { text: string; since: number }>();
  private readonly timer = setInterval(() => this.draw(), FRAME_MS).unref();
  private bar?: string;

  async step<T>(title: string, work: () => Promise<T>): Promise<T> {
    const since = performance.now();
    this.active.set(work, { text: title, since });
    const result = await work().finally(() => this.active.delete(work));
    this.keep(
      `${this.paint.green('✓')} ${title}  ${this.paint.dim(`${((performance.now() - since) / 1000).toFixed(1)} s`)}`,
    );
    return result;
  }

  warn(text: string): void {
    this.keep(`${this.paint.yellow('!')} ${printable(text)}`);
  }

  checkBegan(device: string, check: string): void {
    this.active.set(device, { text: printable(check), since: performance.now() });
  }

  checkEnded(done: number, total: number): void {
    const filled = Math.round((BAR_WIDTH * done) / total);
    this.bar =
      done < total
        ? `${'█'.repeat(filled)}${this.paint.dim('░'.repeat(BAR_WIDTH - filled))} ${done}/${total}`
        : undefined;
  }

  fileEnded(device: string, checks: CheckRecord[]): void {
    this.active.delete(device);
    if (checks.length > 0) this.keep(fileLine(checks, this.paint));
  }

  close(): void {
    clearInterval(this.timer);
    this.update.clear();
  }

  private keep(line: string): void {
    this.update.clear();
    console.error(line);
  }

  private draw(): void {
    const now = performance.now();
    const spinner = this.paint.cyan(SPINNER[Math.floor(now / FRAME_MS) % SPINNER.length]);
    const lines = [...this.active.values()].map(
      ({ text, since }) => `${spinner} ${text}  ${this.paint.dim(`${Math.floor((now - since) / 1000)} s`)}`,
    );
    this.update([...(lines.length > 0 ? lines : [spinner]), ...(this.bar ? [this.bar] : [])].join('\n'));
  }
}
