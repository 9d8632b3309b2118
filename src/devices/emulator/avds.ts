import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../support/errors.js';
import { entriesOf, isFile } from '../../support/files.js';
import { readIni } from '../../support/ini.js';
import { OLDEST_API } from '../device-info.js';

/** What avdmanager before version 20 writes for a level with a minor version. The emulator's graphics then keep crashing. */
export const NO_TARGET = 'android-0';

export interface Avd {
  name: string;
  /** The folder with its .ini file, which the emulator is given as ANDROID_AVD_HOME. */
  home: string;
  apiLevel?: number;
  /** Hardware that it was made to be started with. A snapshot loads only on the hardware that it was saved on. */
  flags?: string[];
}

/** avdmanager and the emulator each follow only some of these variables, and so can miss each other's AVDs. */
export function avdHomes(env: NodeJS.ProcessEnv = process.env, user = homedir()): string[] {
  const under = (folders: (string | undefined)[], path: string): string[] =>
    folders.flatMap((folder) => (folder ? [join(folder, path)] : []));
  const older = [env.ANDROID_PREFS_ROOT, env.ANDROID_SDK_HOME];
  return [
    ...under([env.ANDROID_AVD_HOME], '.'),
    ...under([env.ANDROID_USER_HOME, env.ANDROID_EMULATOR_HOME, ...older], 'avd'),
    ...under([...older, user, env.XDG_CONFIG_HOME], '.android/avd'),
  ];
}

/** The user's own AVDs. Of two with one name, the first counts. */
export function listAvds(homes = avdHomes()): Avd[] {
  const files = homes.flatMap((home) => entriesOf(home)).filter((file) => file.endsWith('.ini') && isFile(file));
  return files
    .filter((file) => file === files.find((other) => basename(other) === basename(file)))
    .map((file) => {
      const level = /(?:^android-|:)(\d+)/.exec(readIni(file).get('target') ?? '')?.[1];
      return { name: basename(file, '.ini'), home: dirname(file), apiLevel: Number(level) || undefined };
    });
}

export function requireAvd(name: string, avds = listAvds()): Avd {
  const avd = avds.find((candidate) => candidate.name === name);
  if (!avd) {
    const found = avds.map((other) => other.name).join(', ') || 'none';
    throw new InputError(`AVD "${name}" does not exist. Found: ${found}. Or have one made, with --device api:35.`);
  }
  const flaw = flawOf(avd);
  if (flaw) throw new InputError(`AVD "${name}" ${flaw}`);
  return avd;
}

/** Why it cannot be used, after its name. */
export function flawOf(avd: Avd): string | undefined {
  if (avd.apiLevel !== undefined && avd.apiLevel < OLDEST_API) {
    return `has API level ${avd.apiLevel}. Use one with ${OLDEST_API} or newer.`;
  }
  if (readIni(iniOf(avd)).get('target') !== NO_TARGET) return undefined;
  const image = readIni(join(folderOf(avd), 'config.ini')).get('image.sysdir.1') ?? '';
  const target = /android-\d[\d.]*/.exec(image)?.[0] ?? 'android-LEVEL';
  return `has no API level, as older command-line tools made it. Set target=${target} in ${iniOf(avd)}.`;
}

export function iniOf({ home, name }: Avd): string {
  return join(home, `${name}.ini`);
}

/** The folder with its disks and snapshots. */
export function folderOf(avd: Avd): string {
  const stated = readIni(iniOf(avd)).get('path');
  return stated && existsSync(stated) ? stated : join(avd.home, `${avd.name}.avd`);
}
