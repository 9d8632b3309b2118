import { mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { entriesOf, isFile } from '../../support/files.js';
import { revisionOf } from '../../toolchain/android-sdk.js';
import { cacheRoot, keyedName } from '../../toolchain/cache.js';
import { AdbDevice } from '../adb/adb-device.js';
import { ownerKeyFiles } from '../adb/owner-key.js';
import { exclusively } from '../fleet/leases.js';
import type { Avd } from './avds.js';
import type { EmulatorProgram } from './emulator-program.js';
import { bootEmulator, type Launchpad } from './emulator.js';
import { runSdkTool } from './sdk-manager.js';
import { imageFolder, type SystemImage } from './system-images.js';

/** 1080 by 1920, with no cut-out, and known to every version of avdmanager. */
const DEVICE = 'pixel_2';
const HARDWARE = ['-cores', '2', '-memory', '2560', '-camera-back', 'none', '-camera-front', 'none'];
/** Marks a finished AVD, and is written again at each use. */
const STAMP = 'last-used';
const UNUSED_MS = 24 * 3_600_000;
const SETTLE_LIMIT_MS = 120_000;

/**
 * An AVD in the cache, with a snapshot of its first boot. A read-only copy cannot save one, and cannot run beside a
 * writable one, so a single writable boot comes first. It is made in place, as a snapshot holds absolute paths.
 */
export async function provideOwnAvd(program: EmulatorProgram, image: SystemImage, pad: Launchpad): Promise<Avd> {
  const name = `droidproof_api${image.apiLevel}_${program.gpu}`;
  const home = join(cacheRoot(), 'avd', keyedName(name, [], ...snapshotInputs(program, image)));
  const avd = { name, home, flags: HARDWARE };
  await exclusively(`the AVD in ${home}`, pad, async () => {
    if (!isFile(join(home, STAMP))) {
      await pad.progress.step(`Creating an AVD for API ${image.apiLevel}`, () => create(program.root, avd, image));
      await pad.progress.step('Booting it once, for a snapshot', () => saveSnapshot(program, avd, pad));
    }
    writeFileSync(join(home, STAMP), '');
  });
  removeOutdated(name);
  return avd;
}

/** A snapshot is no use once any of these has changed. It trusts only the adb key that it was saved with. */
function snapshotInputs({ root, version }: EmulatorProgram, image: SystemImage): string[] {
  const folder = imageFolder(root, image);
  const keys = ownerKeyFiles().filter(isFile);
  return [version, folder, revisionOf(folder), DEVICE, ...HARDWARE, ...keys.map((key) => readFileSync(key, 'utf8'))];
}

async function create(root: string, { name, home }: Avd, image: SystemImage): Promise<void> {
  rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  // Both tools ignore an ANDROID_AVD_HOME that does not exist, and would use the user's own.
  mkdirSync(home, { recursive: true });
  const args = ['create', 'avd', '--name', name, '--package', image.id, '--device', DEVICE];
  // The answer is for "Do you wish to create a custom hardware profile?"
  await runSdkTool(root, 'avdmanager', args, { env: { ANDROID_AVD_HOME: home }, input: 'no\n' });
}

async function saveSnapshot(program: EmulatorProgram, avd: Avd, pad: Launchpad): Promise<void> {
  const emulator = await bootEmulator(program, avd, 'writable', pad);
  // Otherwise every copy would wake into the work that follows a first boot. Older levels lack the command.
  const device = new AdbDevice(pad.server.port, emulator.serial);
  await device.run(['am', 'wait-for-broadcast-idle'], SETTLE_LIMIT_MS).catch(() => undefined);
  pad.teardown.signal.throwIfAborted();
  await emulator.saveAndStop();
  pad.teardown.signal.throwIfAborted();
  if (!isFile(join(avd.home, `${avd.name}.avd/snapshots/default_boot/snapshot.pb`))) {
    pad.progress.warn(`The emulator saved no snapshot, so each boot will be slow. To try again, remove ${avd.home}`);
  }
}

/** Each is several gigabytes. One that was used today may still have copies running. */
function removeOutdated(name: string): void {
  for (const home of entriesOf(join(cacheRoot(), 'avd'))) {
    if (!basename(home).startsWith(`${name}-`)) continue;
    const used = statSync(isFile(join(home, STAMP)) ? join(home, STAMP) : home, { throwIfNoEntry: false });
    if (used && Date.now() - used.mtimeMs > UNUSED_MS) rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  }
}
