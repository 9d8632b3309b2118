import { parseIni } from '../../support/ini.js';
import type { AdbDevice } from '../adb/adb-device.js';

/** Appium sets these for its session, and deletes them after it whatever they were. */
const NAMES = ['hidden_api_policy', 'hidden_api_policy_p_apps', 'hidden_api_policy_pre_p_apps'];
/** Holds the user's values on the device itself, so the next run puts them back if this one is killed. */
const SAVED = 'droidproof_saved_policy';
const SEPARATOR = ',';

/**
 * Appium lifts the limits on hidden APIs for the whole device, and so may its user. Appium's server keeps the policy
 * that it started with, but the fixture must meet the limits that any app does.
 */
export async function useDefaultHiddenApiPolicy(device: AdbDevice): Promise<void> {
  for (const name of NAMES) await write(device, name, '');
}

/** Returns the step that puts the device's own policy back. */
export async function saveHiddenApiPolicy(device: AdbDevice): Promise<() => Promise<void>> {
  const settings = parseIni(await device.shell(['settings', 'list', 'global']));
  const values = settings.get(SAVED)?.split(SEPARATOR) ?? NAMES.map((name) => settings.get(name) ?? '');
  await write(device, SAVED, values.join(SEPARATOR));
  return async () => {
    for (const [index, name] of NAMES.entries()) await write(device, name, values[index] ?? '');
    await write(device, SAVED, '');
  };
}

/** Some makers' phones refuse the shell, and then Appium has changed nothing either. */
async function write(device: AdbDevice, name: string, value: string): Promise<void> {
  await device.run(value ? ['settings', 'put', 'global', name, value] : ['settings', 'delete', 'global', name]);
}
