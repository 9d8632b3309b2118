import { parseGfxinfo } from '../../measure/frames/gfxinfo.js';
import { InfrastructureError } from '../../support/errors.js';
import { poll } from '../../support/wait.js';
import type { AdbDevice } from '../adb/adb-device.js';
import { readWindows, type Windows } from '../adb/windows.js';
import { FIXTURE_PACKAGE, wakeAndUnlock } from '../fixture-app.js';
import { note, type SetUp } from '../options.js';
import { dismissSystemDialogs, errorDialogOf } from './system-dialogs.js';

const READY_LIMIT_MS = 60_000;
const INTERVAL_MS = 200;

/** Waits until the fixture, which has been launched, is in front on an unlocked screen and has drawn a frame. */
export async function awaitFixtureOnScreen(device: AdbDevice, setUp: SetUp, limitMs = READY_LIMIT_MS): Promise<void> {
  const findObstacle = async (): Promise<string | undefined> => {
    setUp.teardown.signal.throwIfAborted();
    return obstacleIn(await clearScreen(device, setUp)) ?? (await missingFrame(device));
  };
  const obstacle = await poll(findObstacle, (found) => !found, limitMs, INTERVAL_MS);
  if (obstacle) throw new InfrastructureError(`${device.serial} was not ready after ${limitMs / 1000} s: ${obstacle}`);
}

/** Dismisses what it can of a lock screen and other apps' error dialogs. Returns the screen as it was before. */
export async function clearScreen(device: AdbDevice, setUp: SetUp): Promise<Windows> {
  const windows = await readWindows(device);
  if (windows.isLocked) await wakeAndUnlock(device);
  if (windows.focused.some(errorDialogOf)) {
    for (const dialog of await dismissSystemDialogs(device)) note(setUp, `Dismissed ${dialog} on ${device.serial}.`);
  }
  return windows;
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
