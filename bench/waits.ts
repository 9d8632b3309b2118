import { once } from 'node:events';
import { Child, runProgram } from '../dist/support/child.js';
import { freePort } from '../dist/support/ports.js';
import { DROIDPROOF, ONE_CHECK, type TimedRun, timeRun, warmUp } from './command.js';
import { type Figures, race, type Results } from './results.js';

const ONE_CHECK_GOAL_MS = 7000;

/** What a user waits for, once everything has been fetched and built. These have no peer. */
export async function benchWaits(device: string): Promise<Results> {
  await warmUp(device);
  const whole = await timeRun(['--device', device], { watchesMemory: true });
  const details = {
    '--help': await race(10, { exitMs: () => runProgram(process.execPath, [DROIDPROOF, '--help']) }),
    'one check': {
      ...(await middleOfThree(() => timeRun(['--device', device, ...ONE_CHECK]))),
      goalMs: ONE_CHECK_GOAL_MS,
    },
    'one check, host kept running': await withKeptHost(),
    'the whole suite': { firstResultMs: whole.firstResultMs, exitMs: whole.exitMs, peakMiB: whole.peakMiB },
  };
  return { waits: { details } };
}

async function withKeptHost(): Promise<Figures> {
  const env = { ANDROID_ADB_SERVER_PORT: String(await freePort()) };
  const host = new Child(process.execPath, [DROIDPROOF, 'host'], { env });
  try {
    await Promise.race([once(host.process.stdout, 'data'), host.exited.then(() => Promise.reject(host.failure()))]);
    await timeRun(ONE_CHECK, { env });
    return await middleOfThree(() => timeRun(ONE_CHECK, { env }));
  } finally {
    await host.stop();
  }
}

async function middleOfThree(time: () => Promise<TimedRun>): Promise<Figures> {
  const { firstResultMs, exitMs } = [await time(), await time(), await time()].sort((a, b) => a.exitMs - b.exitMs)[1]!;
  return { firstResultMs, exitMs };
}
