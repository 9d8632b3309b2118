import { poll } from '../../support/wait.js';
import type { AdbDevice } from '../adb/adb-device.js';
import { CLOSE_DIALOGS_COMMAND, readWindows } from '../adb/windows.js';
import { FIXTURE_PACKAGE } from '../fixture-app.js';

const MOST_DIALOGS = 5;
/** A new dialog ignores keys for its first second. */
const CLOSING_MS = 1200;
/** "Wait" is the second button of an ANR dialog. */
const PRESS_WAIT = ['input', 'keyevent', 'KEYCODE_DPAD_DOWN', 'KEYCODE_DPAD_DOWN', 'KEYCODE_ENTER'];

export interface ErrorDialog {
  process: string;
  isAnr: boolean;
  isFixtures: boolean;
}

/** The activity manager gives these dialogs the same window titles in every language. */
export function errorDialogOf(title: string): ErrorDialog | undefined {
  const [, kind, process] = /^Application (Not Responding|Error): (\S+)/.exec(title) ?? [];
  if (process === undefined) return undefined;
  return { process, isAnr: kind !== 'Error', isFixtures: process.split(':')[0] === FIXTURE_PACKAGE };
}

/**
 * Closes the ANR and crash dialogs of other apps, and says in words which it closed. The fixture's own is never in the
 * answer, as it is no fault of the environment; it is told to wait, so that it does not cover the next check.
 */
export async function dismissSystemDialogs(device: AdbDevice): Promise<string[]> {
  const dismissed: string[] = [];
  let title = await dialogInFront(device);
  while (title !== undefined && dismissed.length < MOST_DIALOGS) {
    const dialog = errorDialogOf(title) as ErrorDialog;
    const next = await close(device, title, waysToClose(dialog));
    if (next === title || dialog.isFixtures) break;
    dismissed.push(`the dialog saying that ${dialog.process} ${dialog.isAnr ? 'is not responding' : 'has stopped'}`);
    title = next;
  }
  return dismissed;
}

function waysToClose({ isAnr, isFixtures }: ErrorDialog): string[][] {
  const byKeys = isAnr ? [PRESS_WAIT, PRESS_WAIT] : [];
  return isFixtures ? byKeys : [CLOSE_DIALOGS_COMMAND, ...byKeys];
}

/** Returns the dialog that is in front afterwards. */
async function close(device: AdbDevice, title: string, commands: string[][]): Promise<string | undefined> {
  const ask = (): Promise<string | undefined> => dialogInFront(device);
  for (const command of commands) {
    await device.run(command);
    const now = await poll(ask, (found) => found !== title, CLOSING_MS, 200);
    if (now !== title) return now;
  }
  return title;
}

async function dialogInFront(device: AdbDevice): Promise<string | undefined> {
  return (await readWindows(device)).focused.find(errorDialogOf);
}
