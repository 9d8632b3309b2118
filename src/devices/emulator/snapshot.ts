import { join } from 'node:path';
import { InputError, messageOf } from '../../support/errors.js';
import { isFile } from '../../support/files.js';
import { AdbDevice } from '../adb/adb-device.js';
import { note } from '../options.js';
import { awaitUserUnlocked } from '../readiness/unlocking.js';
import { type Avd, folderOf } from './avds.js';
import type { EmulatorProgram } from './emulator-program.js';
import { AVD_IS_TAKEN, bootEmulator, type Launchpad } from './emulator.js';
import { DEFAULT_LIMIT_SECONDS, limitMs } from './settings.js';

/** Set before a snapshot is saved. No boot keeps it, so a copy that has it was restored. */
export const SNAPSHOT_MARK = 'debug.droidproof.snapshot';
const SETTLE_LIMIT_MS = 120_000;
/**
 * A load that hangs stays offline, and must not take the whole limit first. A copy that is online keeps all of it, as
 * the emulator may have refused the snapshot and be booting cold.
 */
const BOOTS_TO_A_LOAD = 3;
const COLD = '-no-snapshot-load';

export function withoutSnapshot(avd: Avd): Avd {
  return { ...avd, flags: [...(avd.flags ?? []), COLD] };
}

export function hasSnapshot(avd: Avd): boolean {
  return isFile(join(folderOf(avd), 'snapshots/default_boot/snapshot.pb'));
}

export async function saveSnapshot(program: EmulatorProgram, avd: Avd, pad: Launchpad): Promise<void> {
  const emulator = await bootEmulator(program, avd, 'writable', pad);
  const device = new AdbDevice(pad.server.port, emulator.serial);
  // Otherwise every copy would wake into the work that follows a first boot. Older levels lack the command.
  await awaitUserUnlocked(device);
  await device.run(['am', 'wait-for-broadcast-idle'], SETTLE_LIMIT_MS).catch(() => undefined);
  await device.shell(['setprop', SNAPSHOT_MARK, '1']);
  pad.teardown.signal.throwIfAborted();
  await emulator.saveAndStop();
  pad.teardown.signal.throwIfAborted();
  if (!hasSnapshot(avd)) {
    pad.progress.warn(`The emulator saved no snapshot, so each boot will be slow. To try again, remove ${avd.home}`);
  }
}

/**
 * Boots a read-only copy. The emulator checks a snapshot against the hypervisor and the GPU but not the processor, so
 * one from another machine can hang or end it. The copy is then booted again, cold.
 */
export async function bootCopy(program: EmulatorProgram, avd: Avd, pad: Launchpad): Promise<AdbDevice> {
  const boot = async (from: Avd, onlineLimitMs?: number): Promise<AdbDevice> =>
    new AdbDevice(pad.server.port, (await bootEmulator(program, from, 'read-only', pad, onlineLimitMs)).serial);
  if (!hasSnapshot(avd) || avd.flags?.includes(COLD)) return boot(avd);
  const loadLimit = Math.ceil((pad.emulator?.bootLimit ?? DEFAULT_LIMIT_SECONDS) / BOOTS_TO_A_LOAD);
  try {
    return await boot(avd, limitMs(loadLimit));
  } catch (error) {
    if (pad.teardown.signal.aborted || error instanceof InputError || AVD_IS_TAKEN.test(messageOf(error))) throw error;
    const [why] = messageOf(error).split('\n');
    note(pad, `A copy of ${avd.name} did not start from its snapshot, so it is booting cold. ${why}`);
    return boot(withoutSnapshot(avd));
  }
}

/** False for a copy that booted cold, as the emulator does unasked when it refuses a snapshot. */
export async function wasRestored(device: AdbDevice): Promise<boolean> {
  return (await device.properties()).has(SNAPSHOT_MARK);
}
