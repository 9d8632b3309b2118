import { setImmediate as turn } from 'node:timers/promises';
import type { DeviceInfo } from '../dist/devices/device-info.js';
import type { RunDisplay } from '../dist/run/display.js';
import type { TimedFile } from '../dist/run/durations.js';
import { Pool } from '../dist/run/pool/pool.js';
import type { Shift } from '../dist/run/pool/shift.js';
import type { Station } from '../dist/run/pool/station.js';
import { Recorder } from '../dist/run/recorder.js';
import { temporaryFolder } from '../dist/toolchain/cache.js';

const nothing = (): void => undefined;
const PASSED = { status: 'passed', evidence: 'device' } as const;

/** Runs the real pool and recorder with workers that only let simulated time pass, and returns when it ended. */
export async function simulatePool(files: TimedFile[], speeds: number[]): Promise<number> {
  const stations = speeds.map((_, index) => {
    const info = { id: String(index), profile: 'simulated', kind: 'emulator', apiLevel: 35 } as DeviceInfo;
    return { name: info.id, group: info.profile, info } as Station;
  });
  const durations = new Map(files.map(({ checks, durationMs }) => [checks[0]?.file, durationMs]));
  const sleepers: { until: number; wake: () => void }[] = [];
  let now = 0;
  const work = async (shift: Shift): Promise<void> => {
    shift.join(shift.station.info!);
    for (let next = await shift.next(); next && 'file' in next; next = await shift.next()) {
      const takenMs = durations.get(next.file)! / speeds[Number(shift.station.name)]!;
      const until = now + takenMs;
      await new Promise<void>((wake) => {
        sleepers.splice(sleepers.findLastIndex((other) => other.until <= until) + 1, 0, { until, wake });
      });
      for (const { id } of next.checks) shift.result(id, { ...PASSED, durationMs: takenMs / next.checks.length }, []);
    }
  };

  const scratch = temporaryFolder('bench');
  const recorder = new Recorder(scratch.path);
  const ended = new Pool(stations, {
    checks: files.flatMap(({ checks }) => checks),
    longestFirst: () => files.toSorted((a, b) => b.durationMs - a.durationMs),
    retries: 0,
    recorder,
    display: { checkEnded: nothing, fileEnded: nothing } as unknown as RunDisplay,
  }).run(work);
  await turn();
  for (let sleeper = sleepers.shift(); sleeper; sleeper = sleepers.shift()) {
    now = sleeper.until;
    sleeper.wake();
    await turn();
  }
  await ended;
  recorder.finish(undefined);
  await scratch.remove();
  if (!recorder.run.complete) throw new Error('The simulated run left checks unrun.');
  return now;
}
