import { poll } from '../../support/wait.js';
import type { AdbDevice } from '../adb/adb-device.js';
import { readWindows } from '../adb/windows.js';

const KEYGUARD_LIMIT_MS = 10_000;
const STORAGE_LIMIT_MS = 60_000;
const INTERVAL_MS = 250;

/** A lock screen with a PIN, a pattern or a password stays. */
export async function wakeAndUnlock(device: AdbDevice): Promise<void> {
  await device.run(['input', 'keyevent', 'KEYCODE_WAKEUP']);
  await device.run(['wm', 'dismiss-keyguard']);
}

/** Asks until the lock screen has gone. On API 24 a request is ignored once an app covers it, as the fixture would. */
export async function unlockBeforeLaunch(device: AdbDevice): Promise<void> {
  const attempt = async (): Promise<boolean> => {
    await wakeAndUnlock(device);
    return !(await readWindows(device)).isLocked;
  };
  await poll(attempt, Boolean, KEYGUARD_LIMIT_MS, INTERVAL_MS);
}

/**
 * The user's storage is unlocked only after `sys.boot_completed` is set, and until then an app's activities do not
 * resolve. Says whether it got there. API 24 and 25 cannot be asked.
 */
export function awaitUserUnlocked(device: AdbDevice): Promise<boolean> {
  const isUnlocked = async (): Promise<boolean> => {
    const { output } = await device.transcript(['am', 'get-started-user-state', '0']);
    return !/^(BOOTING|RUNNING_LOCKED|RUNNING_UNLOCKING)\b/.test(output);
  };
  return poll(isUnlocked, Boolean, STORAGE_LIMIT_MS, INTERVAL_MS);
}
