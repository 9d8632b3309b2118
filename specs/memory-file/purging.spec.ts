import {
  android,
  device,
  inconclusive,
  memoryBackend,
  type MemoryFile,
  needs,
  observe,
  outcomeOf,
  poll,
  skip,
} from 'droidproof';
import { contentsOf, descriptorRule, fileHolding } from '../support/memory.js';

/** A shrinker is offered half of its pages at a time, and Linux 3.10 does nothing for fewer than 128. */
const WITNESS_BYTES = 8 * 1024 * 1024;

/** Makes the kernel run its shrinkers, which is what purges unpinned ashmem. No app can, but the shell often may. */
async function askKernelToPurge(): Promise<void> {
  if ((await device.shell('su', '0', 'sh', '-c', 'echo 3 > /proc/sys/vm/drop_caches')).code === 0) return;
  if (device.apiLevel < 31 || (await device.shell('setprop', 'perf.drop_caches', '3')).code !== 0) {
    skip('Needs a way to make the kernel purge memory: root, or API 31 and its perf.drop_caches property.');
  }
  // init sets the property back when it has finished.
  await poll(
    () => device.shell('getprop', 'perf.drop_caches'),
    ({ output }) => output.trim() === '0',
    10_000,
  );
}

/** A file that held data, and has been purged. The kernel takes the oldest first, so a later one shows that it did. */
async function purgedFile(): Promise<MemoryFile> {
  await needs('ashmem');
  const [file, witness] = [await fileHolding([1, 2]), await android.MemoryFile.new('witness', WITNESS_BYTES)];
  const first = await android.bytes([1]);
  await witness.writeBytes(first, 0, 0, 1);
  await file.allowPurging(true);
  await witness.allowPurging(true);
  await askKernelToPurge();
  await witness.allowPurging(false);
  await witness.readBytes(first, 0, 0, 1);
  if ((await android.read(first)).includes(1)) inconclusive('The kernel was asked to purge, and did not.');
  return file;
}

describe('MemoryFile purging', () => {
  beforeEach(() => needs('memory-file-natives'));

  it('MF-29 allowPurging returns the previous setting, and isPurgingAllowed follows', async () => {
    await needs('pinning');
    const file = await android.MemoryFile.new('n', 16);
    for (const [allow, previous] of [
      [true, false],
      [true, true],
      [false, true],
    ] as const) {
      expect(await file.allowPurging(allow)).toBe(previous);
      expect(await file.isPurgingAllowed()).toBe(allow);
    }
  });

  it('MF-30 data is kept while purging is allowed and nothing is purged', async () => {
    await needs('pinning');
    const file = await android.MemoryFile.new('n', 3);
    const buffer = await android.bytes(3);
    await file.allowPurging(true);
    try {
      await file.writeBytes(Uint8Array.of(1, 2, 3), 0, 0, 3);
      await file.readBytes(buffer, 0, 0, 3);
    } catch (error) {
      if (String(error).includes('purged') && (await memoryBackend()) === 'ashmem') {
        inconclusive('The kernel purged the file, as it may at any time.');
      }
      throw error;
    }
    expect([...(await android.read(buffer))]).toEqual([1, 2, 3]);
  });

  it('MF-31 the first access after a purge throws IOException', async () => {
    const file = await purgedFile();
    await expect(file.readBytes(await android.bytes(2), 0, 0, 2)).toThrowJava('IOException', { message: 'purged' });
  });

  it('MF-32 a purge is reported once, and not at all if purging is turned off first (only observed)', async () => {
    const file = await purgedFile();
    const buffer = await android.bytes([7, 7]);
    await outcomeOf(file.readBytes(buffer, 0, 0, 2));
    observe('second read', await outcomeOf(file.readBytes(buffer, 0, 0, 2)), 'returned 2');
    observe('bytes read', [...(await android.read(buffer))], [0, 0]);

    const pinned = await purgedFile();
    await pinned.allowPurging(false);
    observe('read after allowPurging(false)', await outcomeOf(pinned.readBytes(buffer, 0, 0, 2)), 'returned 2');
  });

  it('MF-33 on memfd nothing is purged, even when the kernel is asked to', async () => {
    await needs('memfd', 'pinning');
    const file = await fileHolding([1, 2]);
    await file.allowPurging(true);
    await askKernelToPurge();
    expect([await file.isPurgingAllowed(), await contentsOf(file)]).toEqual([true, [1, 2]]);
  });

  it('MF-34 after close, repeating the setting does nothing, and changing it throws but on memfd before API 37 (only observed there on 36)', async () => {
    await needs('pinning');
    const rule = await descriptorRule();
    const file = await android.MemoryFile.new('n', 16);
    await file.close();
    expect(await file.allowPurging(false)).toBe(false);
    const outcome = await outcomeOf(file.allowPurging(true));
    const expected = rule.takesAnyForRegion ? 'returned false' : 'threw IOException';
    if (rule.isSettled) expect(outcome).toBe(expected);
    else observe('allowPurging(true)', outcome, expected);
  });
});
