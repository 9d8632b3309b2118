import type { AdbDevice } from './adb-device.js';
import { dumpsys } from './dumpsys.js';

/** The broadcast that closes a crash dialog on every level, but an ANR dialog only from Android 12. */
export const CLOSE_SYSTEM_DIALOGS = 'android.intent.action.CLOSE_SYSTEM_DIALOGS';
/** Sends it in the foreground queue, as the other can be minutes long after a boot. */
export const CLOSE_DIALOGS_COMMAND = ['am', 'broadcast', '-a', CLOSE_SYSTEM_DIALOGS, '--receiver-foreground'];

/** What is on a device's screen, according to its window manager. */
export interface Windows {
  /** The title of the window that has the focus, for each display that has one. */
  focused: string[];
  isLocked: boolean;
}

export async function readWindows(device: Pick<AdbDevice, 'serial' | 'shell'>): Promise<Windows> {
  return parseWindows(await dumpsys(device, 'window'));
}

export function parseWindows(dump: string): Windows {
  // The dump opens with the state at the last ANR, which may be hours old and has the same fields.
  const present = dump.slice(Math.max(0, dump.lastIndexOf('WINDOW MANAGER POLICY STATE')));
  const focused = [...present.matchAll(/^ *mCurrentFocus=Window\{\w+ u\d+ (.*)\}/gm)].map(([, title = '']) => title);
  return { focused, isLocked: isKeyguardUp(present) || present.includes('mShowingLockscreen=true') };
}

/** API 37 has no monitor, and its delegate holds the state instead. */
function isKeyguardUp(policy: string): boolean {
  return policy.includes('KeyguardStateMonitor')
    ? /KeyguardStateMonitor\s+mIsShowing=true/.test(policy) && policy.includes('mInputRestricted=true')
    : /KeyguardServiceDelegate\s+showing=true\s+inputRestricted=true/.test(policy);
}
