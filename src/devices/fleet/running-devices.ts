import { poll } from '../../support/wait.js';
import { notOnline, runningAmong } from '../adb/discovery.js';
import type { AdbServer, ListedDevice } from '../adb/server.js';
import { limitMs } from '../emulator/settings.js';
import { describeUnusable, isStarting, requireUsable } from './choice.js';
import { holderOfDevice, inUse, takeDevice, waitForTurn } from './leases.js';
import { note, type SetUp } from '../options.js';

/** A device talks to one adb server at a time, and takes a moment to turn from the last run's to ours. */
const HANDOVER_MS = 10_000;

/** Takes each of the devices that were named, waiting for any that another run has. */
export async function leaseNamed(serials: string[], server: AdbServer, setUp: SetUp): Promise<void> {
  // In one order everywhere, so that two runs never each wait for the other.
  for (const serial of serials.toSorted()) {
    const wasHeld = (await holderOfDevice(serial)) !== undefined;
    const whyNot = (): Promise<string> => describeHolders([serial]);
    setUp.teardown.add(await waitForTurn(() => takeDevice(serial), whyNot, setUp));
    await awaitStarting([serial], server, setUp);
    requireUsable(serial, await listOnceOnline([serial], server, wasHeld ? HANDOVER_MS : 0));
  }
}

/** Takes the running emulators that no other run has, or waits for one if all are in use. None if none can be used. */
export async function leaseRunningEmulators(server: AdbServer, setUp: SetUp): Promise<string[]> {
  let busy: string[] = [];
  const attempt = async (): Promise<string[] | undefined> => {
    const wereBusy = busy;
    const listed = (await server.devices()).map(({ serial }) => serial).filter((id) => id.startsWith('emulator-'));
    const leases = await Promise.all(listed.map(async (serial) => ({ serial, release: await takeDevice(serial) })));
    busy = leases.filter(({ release }) => !release).map(({ serial }) => serial);
    const handedOver = wereBusy.filter((serial) => listed.includes(serial) && !busy.includes(serial));
    for (const { release } of leases) if (release) setUp.teardown.add(release);
    const free = listed.filter((serial) => !busy.includes(serial));
    const atFirst = await listOnceOnline(handedOver, server, HANDOVER_MS);
    // With another to run on, one that may never come online is not worth a whole boot's wait.
    const patienceMs = free.some((serial) => isOnline(serial, atFirst)) ? HANDOVER_MS : Infinity;
    await awaitStarting(free, server, setUp, patienceMs);
    const states = await server.devices();
    const usable = free.filter((serial) => isOnline(serial, states));
    for (const { serial, release } of leases) if (!usable.includes(serial)) release?.();
    if (usable.length === 0 && busy.length > 0) return undefined;
    for (const device of states) {
      if (!listed.includes(device.serial) || usable.includes(device.serial)) continue;
      const why = busy.includes(device.serial)
        ? `${await describeHolders([device.serial])}.`
        : describeUnusable(device);
      note(setUp, `Left out: ${why}`);
    }
    return usable;
  };
  return waitForTurn(attempt, () => describeHolders(busy), setUp);
}

/** An emulator is offline until its boot has started adbd, and not listed until the server has heard of it. */
async function awaitStarting(serials: string[], server: AdbServer, setUp: SetUp, patienceMs = Infinity): Promise<void> {
  const listed = await server.devices();
  const late = server.address.remote ? [] : await runningAmong(serials.filter((serial) => !isOnline(serial, listed)));
  const isAnyStarting = async (): Promise<boolean> => {
    setUp.teardown.signal.throwIfAborted();
    return (await notOnline(await runningAmong(late), server)).some((state) => !state || isStarting(state));
  };
  if (late.length === 0 || !(await isAnyStarting())) return;
  await setUp.progress.step(`Waiting for ${late.join(' and ')} to come online`, () =>
    poll(isAnyStarting, (isAny) => !isAny, Math.min(patienceMs, limitMs(setUp.emulator?.bootLimit)), 250),
  );
}

function listOnceOnline(serials: string[], server: AdbServer, waitMs: number): Promise<ListedDevice[]> {
  const areOnline = (listed: ListedDevice[]): boolean => serials.every((serial) => isOnline(serial, listed));
  return poll(() => server.devices(), areOnline, waitMs, 250);
}

function isOnline(serial: string, listed: ListedDevice[]): boolean {
  return listed.some((device) => device.serial === serial && device.state === 'device');
}

async function describeHolders(serials: string[]): Promise<string> {
  return (await Promise.all(serials.map(async (serial) => inUse(serial, await holderOfDevice(serial))))).join(', and ');
}
