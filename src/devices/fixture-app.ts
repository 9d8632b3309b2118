import type { Socket } from 'node:net';
import { InfrastructureError } from '../support/errors.js';
import { gaveUp, poll } from '../support/wait.js';
import type { AdbDevice } from './adb/adb-device.js';
import { CLOSE_DIALOGS_COMMAND, readWindows } from './adb/windows.js';
import { useDefaultHiddenApiPolicy } from './readiness/hidden-api-policy.js';

export const FIXTURE_PACKAGE = 'dev.droidproof.fixture';
const BRIDGE_SOCKET = 'localabstract:droidproof';
const START_LIMIT_MS = 90_000;
const SOCKET_LIMIT_MS = 20_000;

/** Starts the fixture afresh. */
export async function launchFixture(device: AdbDevice): Promise<void> {
  await stopFixture(device);
  await useDefaultHiddenApiPolicy(device);
  await wakeAndUnlock(device);
  const { stdout, stderr } = await device.run(
    ['am', 'start', '-W', '-n', `${FIXTURE_PACKAGE}/.MainActivity`],
    START_LIMIT_MS,
  );
  // A slow emulator says "timeout" and starts the activity all the same.
  if (!/^Status: (ok|timeout)/m.test(stdout.toString())) {
    throw new InfrastructureError(
      `The fixture did not start on ${device.serial}:\n${stdout.toString()}${stderr}`.trim(),
    );
  }
  const socket = await poll(() => openBridgeSocket(device), Boolean, SOCKET_LIMIT_MS);
  if (!socket) throw gaveUp(SOCKET_LIMIT_MS, `the fixture on ${device.serial} to open its bridge`);
  socket.destroy();
  await closeCrashDialog(device);
}

/** The dialog of a native crash outlives both its process and a force-stop, and dims the screen for five minutes. */
async function closeCrashDialog(device: AdbDevice): Promise<void> {
  const { focused } = await readWindows(device);
  if (focused.includes(`Application Error: ${FIXTURE_PACKAGE}`)) await device.run(CLOSE_DIALOGS_COMMAND);
}

export async function stopFixture(device: AdbDevice): Promise<void> {
  await device.shell(['am', 'force-stop', FIXTURE_PACKAGE]);
}

/** Nothing if the fixture is not running. */
export function openBridgeSocket(device: AdbDevice): Promise<Socket | undefined> {
  return device.open(BRIDGE_SOCKET).catch(() => undefined);
}

/** A lock screen with a PIN, a pattern or a password stays. */
export async function wakeAndUnlock(device: AdbDevice): Promise<void> {
  await device.run(['input', 'keyevent', 'KEYCODE_WAKEUP']);
  await device.run(['wm', 'dismiss-keyguard']);
}
