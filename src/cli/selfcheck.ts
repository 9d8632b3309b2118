import { join } from 'node:path';
import { runOptions, type Settings } from '../config/run-options.js';
import { parseSingleHost } from '../devices/fleet/choice.js';
import { FAULTS, requireKnownFaults, SLOW_DEVICE } from '../devices/host/faults.js';
import type { CheckRecord } from '../record/run-record.js';
import { createDisplay, type RunDisplay } from '../run/display.js';
import { Run } from '../run/run.js';
import { type Catch, catchOf, GUARDS, isCaught, isSound, patternFor } from '../run/selfcheck.js';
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
  const given = flags.fault ?? [];
  requireKnownFaults(given, [...FAULTS, SLOW_DEVICE]);
  const devices = [hostName(parseSingleHost(flags.device ?? []))];
  const named = FAULTS.filter((name) => given.includes(name));
  const chosen = named.length > 0 ? named : FAULTS;
  const inEveryRun = given.includes(SLOW_DEVICE) ? [SLOW_DEVICE] : [];
  const [interrupts, display, scratch] = [new Interrupts(), createDisplay(), temporaryFolder('selfcheck')];
  const interrupted = interrupts.next();
  const runWith = (faults: string[], ids: string[], attempt = 1): Promise<CheckRecord[]> => {
    const name = faults[0] ?? 'no fault';
    const out = join(scratch.path, `${name} ${attempt}`);
    return display.step(`Running with ${name}`, () =>
      runGuards({ devices, faults: [...faults, ...inEveryRun], out }, ids, interrupted),
    );
  };
  const runUntilDecided = async (fault: string, ids: string[], attempt = 1): Promise<CheckRecord[]> => {
    const checks = await runWith([fault], ids, attempt);
    const undecided = checks.filter(({ status }) => status === 'inconclusive').map(({ id }) => id);
    if (undecided.length === 0 || attempt === MOST_ATTEMPTS) return checks;
    const decided = checks.filter(({ id }) => !undecided.includes(id));
    return [...decided, ...(await runUntilDecided(fault, undecided, attempt + 1))];
  };
  const faults: ({ name: string } & Catch)[] = [];
  try {
    const healthy = await runWith(
      [],
      chosen.flatMap((name) => GUARDS[name]),
    );
    for (const { id, status, reason } of healthy.filter((check) => !isSound(check))) {
      display.warn(`${id} is ${status} with no fault, so it cannot count: ${reason}`);
    }
    for (const name of chosen) {
      faults.push({ name, ...catchOf(GUARDS[name], healthy, await runUntilDecided(name, GUARDS[name])) });
    }
  } catch (error) {
    if (interrupts.happened) return ExitCode.interrupted;
    throw error;
  } finally {
    display.close();
    await scratch.remove();
  }
  const lines = faults.map((fault) => `${fault.name.padEnd(20)}${describeCatch(fault)}`);
  console.log(flags.json ? JSON.stringify({ faults }, null, 2) : lines.join('\n'));
  return faults.every(isCaught) ? ExitCode.passed : ExitCode.failed;
}

function describeCatch({ caughtBy, missedBy }: Catch): string {
  if (caughtBy.length === 0) return 'NOT CAUGHT';
  return caughtBy.join(', ') + (missedBy.length > 0 ? `; MISSED BY ${missedBy.join(', ')}` : '');
}

async function runGuards(
  given: Pick<Settings, 'devices' | 'faults' | 'out'>,
  ids: string[],
  stop: AbortSignal,
): Promise<CheckRecord[]> {
  const quiet: RunDisplay = { ...createDisplay({ live: false }), step: (_, work) => work(), fileEnded: nothing };
  const specFiles = findSpecFiles([BUILT_IN_SPECS], process.cwd());
  const options = runOptions({ ...given, grep: patternFor(ids), iterations: 1 }, specFiles);
  const run = await abortable(Run.plan(options, quiet, { ignoresKnown: true }), stop);
  let failure: string | undefined;
  await abortable(run.execute(), stop).catch((error: unknown) => (failure = messageOf(error)));
  const { checks } = await run.stop(failure);
  if (failure !== undefined) throw new InfrastructureError(failure);
  return checks;
}
