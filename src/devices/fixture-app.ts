import type { Socket } from 'node:net';
import { InfrastructureError } from '../support/errors.js';
import { gaveUp, poll } from '../support/wait.js';
import type { AdbDevice } from './adb/adb-device.js';
import { CLOSE_DIALOGS_COMMAND, readWindows } from './adb/windows.js';
import { useDefaultHiddenApiPolicy } from './readiness/hidden-api-policy.js';
import { awaitUserUnlocked, unlockBeforeLaunch } from './readiness/unlocking.js';

export const FIXTURE_PACKAGE = 'dev.droidproof.fixture';
export const RECORD_AUDIO = 'android.permission.RECORD_AUDIO';
const BRIDGE_SOCKET = 'localabstract:droidproof';
const START_LIMIT_MS = 90_000;
const SOCKET_LIMIT_MS = 20_000;

/**
 * An install grants it too, but `pm clear` takes it away, and so does Android from an app that is seldom opened. If the
 * device refuses, only the checks that listen are lost, and they say why.
 */
export async function grantListening(device: Pick<AdbDevice, 'run'>): Promise<void> {
  await device.run(['pm', 'grant', FIXTURE_PACKAGE, RECORD_AUDIO]);
}

/** Starts the fixture afresh. */
export async function launchFixture(device: AdbDevice): Promise<void> {
  await stopFixture(device);
  await useDefaultHiddenApiPolicy(device);
  await unlockBeforeLaunch(device);
  if (await failureToStart(device)) await startOnceUnlocked(device);
  const socket = await poll(() => openBridgeSocket(device), Boolean, SOCKET_LIMIT_MS);
  if (!socket) throw gaveUp(SOCKET_LIMIT_MS, `the fixture on ${device.serial} to open its bridge`);
  socket.destroy();
  await closeCrashDialog(device);
}

/** Starts its activity, or brings that to the front. Nothing if it worked: the words decide, as `am` exits with 0. */
export async function failureToStart(device: AdbDevice): Promise<string | undefined> {
  const { stdout, stderr } = await device.run(
    ['am', 'start', '-W', '-n', `${FIXTURE_PACKAGE}/.MainActivity`],
    START_LIMIT_MS,
  );
  const output = stdout.toString() + stderr;
  // A slow emulator says "timeout" and starts the activity all the same.
  return /^Status: (ok|timeout)/m.test(output) ? undefined : output.trim() || 'no answer';
}

async function startOnceUnlocked(device: AdbDevice): Promise<void> {
  const failure = (await awaitUserUnlocked(device))
    ? await failureToStart(device)
    : 'It has not been unlocked since it was started. Enter its PIN, pattern or password.';
  if (failure) throw new InfrastructureError(`The fixture did not start on ${device.serial}:\n${failure}`);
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
