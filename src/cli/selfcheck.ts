import { join } from 'node:path';
import { parseSingleHost } from '../devices/choice.js';
import { FAULTS, requireKnownFaults } from '../devices/host/faults.js';
import type { CheckRecord } from '../report/run-record.js';
import { createDisplay, type RunDisplay } from '../run/display.js';
import { DEFAULT_OPTIONS, Run, type RunOptions } from '../run/run.js';
import { caughtBy, GUARDS, patternFor } from '../run/selfcheck.js';
import { BUILT_IN_SPECS, findSpecFiles } from '../run/spec-files.js';
import { ExitCode, InfrastructureError, messageOf } from '../support/errors.js';
import { abortable } from '../support/wait.js';
import { temporaryFolder } from '../toolchain/cache.js';
import { hostName } from '../toolchain/host-levels.js';
import { Interrupts } from './interrupts.js';

const MOST_ATTEMPTS = 3;
const nothing = (): void => undefined;

export interface SelfcheckFlags {
  device?: string[];
  fault?: string[];
  json?: boolean;
}

export async function selfcheck(flags: SelfcheckFlags): Promise<ExitCode> {
  requireKnownFaults(flags.fault ?? [], FAULTS);
  const devices = [hostName(parseSingleHost(flags.device ?? []))];
  const chosen = FAULTS.filter((name) => flags.fault?.includes(name) ?? true);
  const [interrupts, display, scratch] = [new Interrupts(), createDisplay(), temporaryFolder('selfcheck')];
  const interrupted = interrupts.next();
  const runWith = async (faults: string[], ids: string[], attempt = 1): Promise<CheckRecord[]> => {
    const name = faults[0] ?? 'no fault';
    const out = join(scratch.path, `${name} ${attempt}`);
    const checks = await display.step(`Running with ${name}`, () =>
      runGuards({ devices, faults, out }, ids, interrupted),
    );
    const isUndecided =
      checks.some(({ status }) => status === 'inconclusive') && !checks.some(({ status }) => status === 'failed');
    return isUndecided && attempt < MOST_ATTEMPTS ? runWith(faults, ids, attempt + 1) : checks;
  };
  const faults: { name: string; caughtBy: string[] }[] = [];
  try {
    const healthy = await runWith(
      [],
      chosen.flatMap((name) => GUARDS[name]),
    );
    for (const { id, status, reason } of healthy) {
      if (status !== 'passed') display.warn(`${id} is ${status} with no fault, so it cannot count: ${reason}`);
    }
    for (const name of chosen) faults.push({ name, caughtBy: caughtBy(healthy, await runWith([name], GUARDS[name])) });
  } catch (error) {
    if (interrupts.happened) return ExitCode.interrupted;
    throw error;
  } finally {
    display.close();
    await scratch.remove();
  }
  const lines = faults.map(({ name, caughtBy: ids }) => `${name.padEnd(20)}${ids.join(', ') || 'NOT CAUGHT'}`);
  console.log(flags.json ? JSON.stringify({ faults }, null, 2) : lines.join('\n'));
  return faults.every((fault) => fault.caughtBy.length > 0) ? ExitCode.passed : ExitCode.failed;
}

async function runGuards(
  given: Pick<RunOptions, 'devices' | 'faults' | 'out'>,
  ids: string[],
  stop: AbortSignal,
): Promise<CheckRecord[]> {
  const quiet: RunDisplay = { ...createDisplay({ live: false }), step: (_, work) => work(), fileEnded: nothing };
  const specFiles = findSpecFiles([BUILT_IN_SPECS], process.cwd());
  const options = { ...DEFAULT_OPTIONS, ...given, specFiles, grep: patternFor(ids), iterations: 1 };
  const run = await abortable(Run.plan(options, quiet), stop);
  let failure: string | undefined;
  await abortable(run.execute(), stop).catch((error: unknown) => (failure = messageOf(error)));
  const { checks } = await run.stop(failure);
  if (failure !== undefined) throw new InfrastructureError(failure);
  return checks;
}
