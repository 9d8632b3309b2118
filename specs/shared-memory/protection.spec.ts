import { byApi, device, Errno, memoryBackend, needs, observe, Prot } from 'droidproof';
import { region } from '../support/memory.js';

describe('SharedMemory protection', () => {
  it('SM-18 bits other than read, write and execute are refused', async () => {
    const memory = await region();
    for (const bits of [-1, 8]) await expect(memory.setProtect(bits)).toThrowJava('IllegalArgumentException');
  });

  it('SM-19 a new region allows everything', async () => {
    const memory = await region();
    await memoryBackend();
    expect(await memory.setProtect(Prot.READ | Prot.WRITE | Prot.EXEC)).toBe(true);
  });

  it('SM-20 on ashmem, access can be taken away step by step and never given back', async () => {
    const memory = await region();
    await needs('ashmem');
    const results = [];
    for (const bits of [Prot.READ, Prot.READ, Prot.READ_WRITE, Prot.NONE, Prot.READ])
      results.push(await memory.setProtect(bits));
    expect(results).toEqual([true, true, false, true, false]);
  });

  it('SM-21 after setProtect(READ), a writable mapping gives EPERM and a read-only one works', async () => {
    const memory = await region();
    await needs('write-protection');
    expect(await memory.setProtect(Prot.READ)).toBe(true);
    await expect(memory.mapReadWrite()).toThrowJava('ErrnoException', { errno: Errno.EPERM });
    expect(await (await memory.mapReadOnly()).get(0)).toBe(0);
  });

  it('SM-22 on ashmem, after setProtect(NONE) even a read-only mapping gives EPERM', async () => {
    const memory = await region();
    await needs('ashmem');
    expect(await memory.setProtect(Prot.NONE)).toBe(true);
    await expect(memory.mapReadOnly()).toThrowJava('ErrnoException', { errno: Errno.EPERM });
  });

  it('SM-23 a mapping made before setProtect(READ) can still write, and readers see it', async () => {
    const memory = await region();
    await needs('write-protection');
    const writer = await memory.mapReadWrite();
    expect(await memory.setProtect(Prot.READ)).toBe(true);
    const reader = await memory.mapReadOnly();
    await writer.put(0, 7);
    expect(await reader.get(0)).toBe(7);
  });

  it('SM-24 on memfd only writing can be taken away, and doing so again fails on API 35 (only observed on 30 to 34)', async () => {
    const memory = await region();
    await needs('memfd');
    expect(await memory.setProtect(Prot.NONE)).toBe(true);
    expect(await (await memory.mapReadOnly()).get(0)).toBe(0);
    await expect(memory.mapReadWrite()).toThrowJava('ErrnoException', { errno: Errno.EPERM });
    const again = await memory.setProtect(Prot.READ);
    // The seal that forbids further seals came to API 30 to 34 in a security patch, which an image may be older than.
    if (device.apiLevel >= 30 && device.apiLevel <= 34) observe('then setProtect(READ)', again, false);
    else expect(again).toBe(byApi({ 27: true, 35: false, 36: true }));
  });

  it('SM-24/regain on memfd writing cannot be given back, and setProtect says so (only observed before API 35)', async () => {
    const memory = await region();
    await needs('memfd');
    expect(await memory.setProtect(Prot.READ)).toBe(true);
    const isGranted = await memory.setProtect(Prot.READ_WRITE);
    await expect(memory.mapReadWrite()).toThrowJava('ErrnoException', { errno: Errno.EPERM });
    // API 29 answers true and does nothing, as do 30 to 34 without a security patch of 2023.
    if (device.apiLevel >= 35) expect(isGranted).toBe(false);
    else observe('setProtect(READ_WRITE)', isGranted, device.apiLevel === 29);
  });
});
