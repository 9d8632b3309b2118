import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { Child } from '../../support/child.js';
import { packageRoot } from '../../support/package-root.js';
import { withoutSecrets } from '../../support/secret.js';
import type { Shift } from './shift.js';
import { describeExit } from './worker-exit.js';

/** For a dismissed worker to run its last hooks and end its session, even one that is still opening. */
const PARTING_LIMIT_MS = 20_000;

let spare: Child | undefined;

/** A worker takes a second or two to load, which it can do while the run is being readied. */
export function preloadWorker(): void {
  if (!spare?.isRunning) spare = startWorker();
}

/**
 * Runs a WebdriverIO worker for the shift, on the package's own config unless another is given.
 */
export async function runWorker(shift: Shift, address: string, logFolder: string, wdioConfig?: string): Promise<void> {
  const child = wdioConfig ? startWorker(wdioConfig) : takeSpare();
  const { name, secrets } = shift.station;
  const log = (line: string): void =>
    appendFileSync(join(logFolder, 'wdio.log'), `[${name}] ${withoutSecrets(line, secrets)}\n`);
  if (child.tail) log(child.tail);
  for (const input of [child.process.stdout, child.process.stderr]) createInterface({ input }).on('line', log);
  child.process.stdin.end(address);
  const stopLate = (): void => {
    if (child.isRunning)
      shift.workerEnded(`Its worker was stopped, as it took over ${PARTING_LIMIT_MS / 1000} s to end.`);
    void child.stop('SIGKILL');
  };
  void shift.dismissed.then(() => setTimeout(stopLate, PARTING_LIMIT_MS).unref());
  shift.workerEnded(withoutSecrets(describeExit(await child.exited, child.tail), secrets));
}

function takeSpare(): Child {
  const child = spare?.isRunning ? spare : startWorker();
  spare = undefined;
  return child;
}

function startWorker(wdioConfig = join(packageRoot, 'wdio.conf.ts')): Child {
  return new Child(process.execPath, [join(packageRoot, 'dist/run/worker/worker-main.js'), wdioConfig]);
}
