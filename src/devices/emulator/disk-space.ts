import { existsSync, statfsSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { InfrastructureError } from '../../support/errors.js';
import { cacheRoot } from '../../toolchain/cache.js';

/** The emulator will not create its data partition of 6 GiB with less than 1.2 times that free. */
const FIRST_BOOT_BYTES = 1.2 * 6 * 2 ** 30;
/** Most images take more. This much keeps out only a disk on which the boot would surely fail. */
const LEAST_IMAGE_BYTES = 2e9;
const FIRST_BOOT = "an emulator's first boot";
const MOVE_CACHE = 'set DROIDPROOF_CACHE to a folder on a larger disk';

export function freeSpaceIn(folder: string): string {
  return gigabytes(freeBytes(folder), Math.floor);
}

export function requireRoomToBoot(): void {
  requireRoom(cacheRoot(), FIRST_BOOT_BYTES, FIRST_BOOT, MOVE_CACHE);
}

/** Before gigabytes are fetched. The SDK and the cache often share a disk. */
export function requireRoomForImage(sdk: string): void {
  if (statSync(existing(sdk)).dev === statSync(existing(cacheRoot())).dev) {
    return requireRoom(sdk, LEAST_IMAGE_BYTES + FIRST_BOOT_BYTES, `a system image and ${FIRST_BOOT}`, MOVE_CACHE);
  }
  requireRoom(sdk, LEAST_IMAGE_BYTES, 'a system image', 'move the SDK to a larger disk');
  requireRoomToBoot();
}

function requireRoom(folder: string, bytes: number, what: string, otherwise: string): void {
  if (freeBytes(folder) >= bytes) return;
  throw new InfrastructureError(
    `There is no room for ${what}: that takes at least ${gigabytes(bytes, Math.ceil)}, and ${folder} has ${freeSpaceIn(folder)} free.\n` +
      `Free some space, or ${otherwise}.`,
  );
}

function freeBytes(folder: string): number {
  const { bavail, bsize } = statfsSync(existing(folder));
  return bavail * bsize;
}

function existing(path: string): string {
  return existsSync(path) || dirname(path) === path ? path : existing(dirname(path));
}

function gigabytes(bytes: number, round: (tenths: number) => number): string {
  return `${(round(bytes / 1e8) / 10).toFixed(1)} GB`;
}
