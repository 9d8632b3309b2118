import { accessSync, constants } from 'node:fs';
import { join } from 'node:path';
import { messageOf } from '../support/errors.js';
import { entriesOf, isFile } from '../support/files.js';
import { findAdb } from '../toolchain/adb-program.js';
import { emulatorPath, findEmulatorSdk, findSdkTool } from '../toolchain/android-sdk.js';
import { cacheRoot } from '../toolchain/cache.js';
import { findJdk } from '../toolchain/jdk.js';
import { describeUsualServer } from './adb/server.js';
import { listAvds } from './emulator/avds.js';
import { freeSpaceIn, requireRoomForImage, requireRoomToBoot } from './emulator/disk-space.js';
import { checkAcceleration, emulatorVersion } from './emulator/emulator-program.js';
import { INSTALL_SDK, INSTALL_TOOLS } from './emulator/sdk-manager.js';
import { hostAbi, installedImages } from './emulator/system-images.js';

export interface Finding {
  name: string;
  neededFor: 'everything' | 'emulators';
  ok: boolean;
  found: string;
  remedy?: string;
}

type Answer = string | { found: string; remedy?: string };

/** Looks, but fetches and installs nothing. */
export async function examineMachine(): Promise<Finding[]> {
  const root = findEmulatorSdk();
  const everything = { JDK: jdk, Cache: cache, adb: adb, 'adb server': () => describeUsualServer(findAdb()) };
  const emulators = root ? sdkQuestions(root) : { 'Android SDK': () => ({ found: 'none', remedy: INSTALL_SDK }) };
  return Promise.all([...ask(everything, 'everything'), ...ask(emulators, 'emulators')]);
}

/** A plain answer is a good one. An error's message has its own remedy, on its last line if it has several. */
function ask(
  questions: Record<string, () => Answer | Promise<Answer>>,
  neededFor: Finding['neededFor'],
): Promise<Finding>[] {
  return Object.entries(questions).map(async ([name, question]) => {
    try {
      const answer = await question();
      return {
        name,
        neededFor,
        ...(typeof answer === 'string' ? { ok: true, found: answer } : { ok: false, ...answer }),
      };
    } catch (error) {
      const [found = '', ...rest] = messageOf(error).split('\n');
      return { name, neededFor, ok: false, found, remedy: rest.join(' ') || undefined };
    }
  });
}

function jdk(): Answer {
  const { version, home } = findJdk();
  return `${version}, in ${home}`;
}

function cache(): Answer {
  const root = cacheRoot();
  try {
    accessSync(root, constants.W_OK);
  } catch {
    return { found: `${root} is read-only`, remedy: 'Set DROIDPROOF_CACHE to a folder that you can write to.' };
  }
  return `${root}, with ${freeSpaceIn(root)} free`;
}

function adb(): Answer {
  return findAdb() ?? 'not installed, so runs use one that they fetch into the cache';
}

function sdkQuestions(root: string): Record<string, () => Answer | Promise<Answer>> {
  const hasEmulator = isFile(emulatorPath(root));
  const onDemand = (what: string): string => `${what}; --device api:LEVEL --accept-licences installs it`;
  const levels = [...new Set(installedImages(root).map(({ apiLevel }) => apiLevel))];
  const acceleration = async (): Promise<Answer> => {
    const { isUsable, ...answer } = await checkAcceleration(root);
    return isUsable ? answer.found : answer;
  };
  return {
    'Android SDK': () => root,
    'SDK tools': () => findSdkTool(root, 'avdmanager') ?? { found: 'none', remedy: INSTALL_TOOLS },
    Emulator: () => (hasEmulator ? emulatorVersion(root) : onDemand('not installed, so acceleration is unchecked')),
    ...(hasEmulator && { Acceleration: acceleration }),
    'System images': () => (levels[0] ? `API ${levels.join(', ')}` : onDemand(`none for ${hostAbi()}`)),
    'Disk space': () => diskSpace(root, levels.length > 0),
  };
}

function diskSpace(root: string, hasImage: boolean): Answer {
  const free = `${freeSpaceIn(cacheRoot())} free`;
  try {
    if (hasImage) requireRoomToBoot();
    else requireRoomForImage(root);
    return `${free}, which is enough for a new AVD`;
  } catch (error) {
    if (listAvds().length + entriesOf(join(cacheRoot(), 'avd')).length === 0) throw error;
    return `${free}, which is too little for a new AVD, but those that have booted before can start`;
  }
}
