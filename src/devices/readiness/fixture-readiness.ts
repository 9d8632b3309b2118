import { parseGfxinfo } from '../../measure/frames/gfxinfo.js';
import { InfrastructureError } from '../../support/errors.js';
import { poll } from '../../support/wait.js';
import type { AdbDevice } from '../adb/adb-device.js';
import { readWindows, type Windows } from '../adb/windows.js';
import { failureToStart, FIXTURE_PACKAGE, openBridgeSocket } from '../fixture-app.js';
import { note, type SetUp } from '../options.js';
import { dismissSystemDialogs, errorDialogOf } from './system-dialogs.js';
import { wakeAndUnlock } from './unlocking.js';

const READY_LIMIT_MS = 60_000;
const INTERVAL_MS = 200;

/** Waits until the fixture, which has been launched, is in front on an unlocked screen and has drawn a frame. */
export async function awaitFixtureOnScreen(device: AdbDevice, setUp: SetUp, limitMs = READY_LIMIT_MS): Promise<void> {
  const findObstacle = async (): Promise<string | undefined> => {
    setUp.teardown.signal.throwIfAborted();
    const windows = await clearScreen(device, setUp);
    const obstacle = obstacleIn(windows);
    if (obstacle && windows.focused.some(isAnotherActivity)) await bringToFront(device);
    return obstacle ?? (await missingFrame(device));
  };
  const obstacle = await poll(findObstacle, (found) => !found, limitMs, INTERVAL_MS);
  if (obstacle) throw new InfrastructureError(`${device.serial} was not ready after ${limitMs / 1000} s: ${obstacle}`);
}

/** Wakes the screen, and dismisses a lock screen and other apps' error dialogs if it can. Returns it as it was before. */
export async function clearScreen(device: AdbDevice, setUp: SetUp): Promise<Windows> {
  const windows = await readWindows(device);
  if (windows.isLocked || windows.focused.length === 0) await wakeAndUnlock(device);
  if (windows.focused.some(errorDialogOf)) {
    for (const dialog of await dismissSystemDialogs(device)) note(setUp, `Dismissed ${dialog} on ${device.serial}.`);
  }
  return windows;
}

function isAnotherActivity(title: string): boolean {
  return title.includes('/') && !title.startsWith(`${FIXTURE_PACKAGE}/`);
}

/** After a boot, the launcher can start later than the fixture. One that has died is not started again, which would hide that. */
async function bringToFront(device: AdbDevice): Promise<void> {
  const running = await openBridgeSocket(device);
  running?.destroy();
  if (running) await failureToStart(device);
}

function obstacleIn({ focused, isLocked }: Windows): string | undefined {
  if (isLocked) return 'its screen is locked. Unlock it, or remove its PIN, pattern or password.';
  if (focused.some((title) => errorDialogOf(title)?.isFixtures)) {
    return 'the fixture itself has hung or crashed. Its log says why: adb logcat -d';
  }
  if (focused.some((title) => title.startsWith(`${FIXTURE_PACKAGE}/`))) return undefined;
  return focused[0] === undefined
    ? 'no window has the focus. Check that its screen is on.'
    : `"${focused[0]}" is in front of the fixture. Close it.`;
}

async function missingFrame(device: AdbDevice): Promise<string | undefined> {
  const processes = parseGfxinfo(await device.shell(['dumpsys', 'gfxinfo', FIXTURE_PACKAGE]));
  if (processes.some(({ summary }) => summary?.total)) return undefined;
  return 'the fixture has drawn no frame. On an emulator, try another --gpu, and use no ATD image, as those do not draw.';
}
