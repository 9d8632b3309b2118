import { mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { entriesOf, isFile } from '../../support/files.js';
import { revisionOf } from '../../toolchain/android-sdk.js';
import { cacheRoot, keyedName } from '../../toolchain/cache.js';
import { ownerKeyFiles } from '../adb/owner-key.js';
import { exclusively } from '../fleet/leases.js';
import { type Avd, folderOf, iniOf, NO_TARGET } from './avds.js';
import { requireRoomToBoot } from './disk-space.js';
import type { EmulatorProgram } from './emulator-program.js';
import type { Launchpad } from './emulator.js';
import { runSdkTool } from './sdk-manager.js';
import { hasSnapshot, saveSnapshot, SNAPSHOT_MARK, withoutSnapshot } from './snapshot.js';
import { imageFolder, type SystemImage } from './system-images.js';

/** 1080 by 1920, with no cut-out, and known to every version of avdmanager. */
const DEVICE = 'pixel_2';
const HARDWARE = ['-cores', '2', '-memory', '2560', '-camera-back', 'none', '-camera-front', 'none'];
/** Marks a finished AVD, and is written again at each use. It holds a `Verdict`. */
const STAMP = 'last-used';
const UNUSED_MS = 24 * 3_600_000;

/**
 * On the snapshot. It is `good` only once a copy has started from it, so CI can tell which AVDs to keep. A `bad` one is
 * `remade`. If that fails too it is `useless`: this machine cannot load its own snapshots, and a third would be no better.
 */
const VERDICTS = ['untried', 'good', 'bad', 'remade', 'useless'] as const;
type Verdict = (typeof VERDICTS)[number];

/**
 * An AVD in the cache, with a snapshot of its first boot. A read-only copy cannot save one, and cannot run beside a
 * writable one, so a single writable boot comes first. It is made in place, as a snapshot holds absolute paths.
 */
export async function provideOwnAvd(program: EmulatorProgram, image: SystemImage, pad: Launchpad): Promise<Avd> {
  const name = `droidproof_api${image.apiLevel}_${program.gpu}`;
  const home = join(cacheRoot(), 'avd', keyedName(name, [], ...snapshotInputs(program, image)));
  const avd = { name, home, flags: HARDWARE };
  await exclusively(`the AVD in ${home}`, pad, async () => {
    let verdict = verdictOn(avd);
    if (verdict === 'bad') discard(home);
    if (!isFile(join(home, STAMP))) {
      await pad.progress.step(`Creating an AVD for API ${image.apiLevel}`, () => create(program.root, avd, image));
      await pad.progress.step('Booting it once, for a snapshot', () => saveSnapshot(program, avd, pad));
      if (verdict === 'bad') verdict = 'remade';
    }
    stamp(avd, verdict);
  });
  removeOutdated(name);
  if (verdictOn(avd) !== 'useless') return avd;
  pad.progress.warn(`Two snapshots in a row did not load, so each boot is cold. To try again, remove ${home}`);
  return withoutSnapshot(avd);
}

/** Takes whether each copy that booted was restored. One is enough: the others may only have been short of memory. */
export function judgeSnapshot(avd: Avd, wereRestored: boolean[]): void {
  const earlier = verdictOn(avd);
  if (!hasSnapshot(avd) || !isFile(join(avd.home, STAMP)) || earlier === 'bad' || earlier === 'useless') return;
  if (wereRestored.includes(true)) stamp(avd, 'good');
  else stamp(avd, earlier === 'remade' && wereRestored.length > 0 ? 'useless' : 'bad');
}

function verdictOn({ home }: Avd): Verdict {
  const stated = isFile(join(home, STAMP)) ? readFileSync(join(home, STAMP), 'utf8') : '';
  return VERDICTS.find((verdict) => verdict === stated) ?? 'untried';
}

function stamp({ home }: Avd, verdict: Verdict): void {
  writeFileSync(join(home, STAMP), verdict);
}

/** Another run's copies keep the files that they have open. Windows refuses the move instead, and the AVD stays whole. */
function discard(home: string): void {
  const aside = `${home}-discarded`;
  remove(aside);
  try {
    renameSync(home, aside);
  } catch {
    return;
  }
  remove(aside);
}

function remove(folder: string): void {
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}

/** A snapshot is no use once any of these has changed. It trusts only the adb key that it was saved with. */
function snapshotInputs({ root, version }: EmulatorProgram, image: SystemImage): string[] {
  const folder = imageFolder(root, image);
  const keys = ownerKeyFiles().filter(isFile);
  const made = [DEVICE, ...HARDWARE, SNAPSHOT_MARK];
  return [version, folder, revisionOf(folder), ...made, ...keys.map((key) => readFileSync(key, 'utf8'))];
}

async function create(root: string, avd: Avd, image: SystemImage): Promise<void> {
  const { name, home } = avd;
  remove(home);
  requireRoomToBoot();
  // Both tools ignore an ANDROID_AVD_HOME that does not exist, and would use the user's own.
  mkdirSync(home, { recursive: true });
  const args = ['create', 'avd', '--name', name, '--package', image.id, '--device', DEVICE];
  // The answer is for "Do you wish to create a custom hardware profile?"
  await runSdkTool(root, 'avdmanager', args, { env: { ANDROID_AVD_HOME: home }, input: 'no\n' });
  const [, target = ''] = image.id.split(';');
  for (const file of [iniOf(avd), join(folderOf(avd), 'config.ini')].filter(isFile)) {
    // As bytes, since the paths in it are in the system's own encoding.
    const settings = readFileSync(file, 'latin1');
    writeFileSync(file, settings.replace(new RegExp(`^(target *= *)${NO_TARGET}\\b`, 'm'), `$1${target}`), 'latin1');
  }
}

/** Each is several gigabytes. One that was used today may still have copies running. */
function removeOutdated(name: string): void {
  for (const home of entriesOf(join(cacheRoot(), 'avd'))) {
    if (!basename(home).startsWith(`${name}-`)) continue;
    const used = statSync(isFile(join(home, STAMP)) ? join(home, STAMP) : home, { throwIfNoEntry: false });
    if (used && Date.now() - used.mtimeMs > UNUSED_MS) remove(home);
  }
}
