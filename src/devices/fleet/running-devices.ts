import { poll } from '../../support/wait.js';
import type { AdbServer, ListedDevice } from '../adb/server.js';
import { describeUnusable, requireUsable } from './choice.js';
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
    const states = await listOnceOnline(handedOver, server, HANDOVER_MS);
    const usable: string[] = [];
    for (const { serial, release } of leases) {
      if (release && isOnline(serial, states)) {
        setUp.teardown.add(release);
        usable.push(serial);
      } else release?.();
    }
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

function listOnceOnline(serials: string[], server: AdbServer, limitMs: number): Promise<ListedDevice[]> {
  const areOnline = (listed: ListedDevice[]): boolean => serials.every((serial) => isOnline(serial, listed));
  return poll(() => server.devices(), areOnline, limitMs, 250);
}

function isOnline(serial: string, listed: ListedDevice[]): boolean {
  return listed.some((device) => device.serial === serial && device.state === 'device');
}

async function describeHolders(serials: string[]): Promise<string> {
  return (await Promise.all(serials.map(async (serial) => inUse(serial, await holderOfDevice(serial))))).join(', and ');
}
