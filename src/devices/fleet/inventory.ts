import { messageOf } from '../../support/errors.js';
import type { Progress } from '../../support/progress.js';
import { type AdbProgram, provideAdb } from '../../toolchain/adb-program.js';
import { findEmulatorSdk } from '../../toolchain/android-sdk.js';
import { HOST_FRAMEWORKS, hostName, NEWEST_HOST_LEVEL } from '../../toolchain/host-levels.js';
import { AdbDevice } from '../adb/adb-device.js';
import { AdbServer, type ListedDevice } from '../adb/server.js';
import { describeUnusable, whyAppiumRefuses } from './choice.js';
import { flawOf, listAvds } from '../emulator/avds.js';
import { tellConsole } from '../emulator/emulator.js';
import { installedImages } from '../emulator/system-images.js';
import { holderOfDevice, inUse } from './leases.js';
import { identify } from '../profile.js';

/** Something that `--device` can name. */
export interface ListedChoice {
  choice: string;
  state: 'running' | 'busy' | 'unusable' | 'startable';
  /** What it is or, if it is busy or unusable, why. */
  about: string;
  apiLevel?: number;
  profile?: string;
  /** The AVD of a running emulator. */
  avd?: string;
}

export async function listChoices(progress: Progress): Promise<ListedChoice[]> {
  return [...(await attached(await provideAdb(progress))), ...usersAvds(), ...levels(), ...hosts()];
}

async function attached(adb: AdbProgram): Promise<ListedChoice[]> {
  const server = await AdbServer.open(adb, { discover: true });
  try {
    return await Promise.all((await server.devices()).map((listed) => describeAttached(listed, adb, server)));
  } finally {
    await server.close();
  }
}

/** A device that a run holds is asked nothing, as that run may be timing it. */
async function describeAttached(listed: ListedDevice, adb: AdbProgram, server: AdbServer): Promise<ListedChoice> {
  const { serial: choice, state } = listed;
  const holder = await holderOfDevice(choice);
  if (holder !== undefined) return { choice, state: 'busy', about: inUse('It', holder) };
  if (state !== 'device') return { choice, state: 'unusable', about: describeUnusable(listed) };
  try {
    const { apiLevel, profile } = await identify(new AdbDevice(server.port, choice));
    const avd =
      choice.startsWith('emulator-') && !server.address.remote ? await avdNameOf(choice, adb, server) : undefined;
    return {
      choice,
      state: 'running',
      about: [avd ? `${profile}, from the AVD ${avd}` : profile, whyAppiumRefuses(choice)].filter(Boolean).join('. '),
      apiLevel,
      profile,
      avd,
    };
  } catch (error) {
    return { choice, state: 'unusable', about: messageOf(error) };
  }
}

async function avdNameOf(serial: string, adb: AdbProgram, server: AdbServer): Promise<string | undefined> {
  const answer = await tellConsole(adb, server, serial, ['avd', 'name']).catch(() => '');
  return /^([\w.-]+)\r*\nOK/.exec(answer)?.[1];
}

function usersAvds(): ListedChoice[] {
  return listAvds().map((avd) => {
    const [{ name, home, apiLevel }, flaw] = [avd, flawOf(avd)];
    const about = flaw ? `It ${flaw}` : `API ${apiLevel ?? 'level unknown'}, in ${home}`;
    return { choice: `avd:${name}`, state: flaw ? 'unusable' : 'startable', about, apiLevel };
  });
}

function hosts(): ListedChoice[] {
  const byLevel = Object.entries(HOST_FRAMEWORKS).map(([level, { android }]): ListedChoice => {
    const [apiLevel, about] = [Number(level), `the embedded host device, on the framework of Android ${android}`];
    return { choice: hostName(apiLevel), state: 'startable', about, apiLevel };
  });
  const about = `the embedded host device; the same as ${hostName(NEWEST_HOST_LEVEL)}`;
  return [...byLevel, { choice: 'host', state: 'startable', about, apiLevel: NEWEST_HOST_LEVEL }];
}

function levels(): ListedChoice[] {
  const root = findEmulatorSdk();
  return (root ? installedImages(root) : [])
    .filter((image, index, all) => all[index - 1]?.apiLevel !== image.apiLevel)
    .map(({ id, apiLevel }) => ({ choice: `api:${apiLevel}`, state: 'startable', about: id, apiLevel }));
}
