import { android, byApi, device, memoryBackend, needs, needsApi, observe, outcomeOf, probes } from 'droidproof';
import { letDrawingEnd, region } from '../support/memory.js';

const CLASS = 'android.os.SharedMemory';

describe('SharedMemory creation', () => {
  it('SM-01 the class is Parcelable and Closeable from API 27, and absent before', async () => {
    if (device.apiLevel < 27) return expect(probes.Members.modifiers(CLASS)).toThrowJava('ClassNotFoundException');
    expect(await probes.Members.isA(CLASS, 'android.os.Parcelable')).toBe(true);
    expect(await probes.Members.isA(CLASS, 'java.io.Closeable')).toBe(true);
  });

  it('SM-01/final the class is final', async () => {
    needsApi(27);
    await needs('original-classes');
    expect(await probes.Members.modifiers(CLASS)).toBe('public final');
  });

  it('SM-02 a new region has the size asked for and holds zeros, with a name or without', async () => {
    for (const name of ['n', null]) {
      const memory = await region(1000, name);
      const contents = await android.bytes(Array<number>(1000).fill(1));
      await (await memory.mapReadOnly()).get(contents);
      expect(await memory.getSize()).toBe(1000);
      expect(await android.read(contents)).toEqual(Buffer.alloc(1000));
    }
  });

  it('SM-03 a size of 0 or less is refused', async () => {
    needsApi(27);
    for (const size of [0, -1])
      await expect(android.SharedMemory.create('n', size)).toThrowJava('IllegalArgumentException');
  });

  it('SM-04 when allocation fails, create throws ErrnoException', async () => {
    needsApi(27);
    await memoryBackend();
    await letDrawingEnd();
    await expect(probes.Descriptors.createSharedMemoryWithNoneLeft()).toThrowJava('ErrnoException', {
      message: 'SharedMemory_create',
    });
  });

  it('SM-05 two regions with one name have nothing in common', async () => {
    const [first, second] = [await region(16, 'same'), await region(16, 'same')];
    await (await first.mapReadWrite()).put(0, 7);
    expect(await (await second.mapReadOnly()).get(0)).toBe(0);
  });

  it('SM-06 a region is in /proc/self/maps under its name, only while it is mapped', async () => {
    needsApi(27);
    const backend = await memoryBackend();
    const memory = await region(16, 'in-the-maps');
    expect(await probes.Mappings.containing('in-the-maps')).toEqual([]);
    const mapping = await memory.mapReadWrite();
    const path = { ashmem: '/dev/ashmem/in-the-maps', memfd: '/memfd:in-the-maps' }[backend];
    expect(await probes.Mappings.containing('in-the-maps')).toEqual([expect.stringContaining(path)]);
    await android.SharedMemory.unmap(mapping);
    expect(await probes.Mappings.containing('in-the-maps')).toEqual([]);

    // From API 36 libcutils calls a region "none" on either backend.
    const unnamed = byApi({ 27: '/dev/ashmem', 36: '/dev/ashmem/none' });
    const nameless = { ashmem: unnamed, memfd: '/memfd:none' }[backend];
    const before = await probes.Mappings.containing(nameless);
    await (await region(16, null)).mapReadOnly();
    // Not a count, which the collector may lower meanwhile.
    const added = (await probes.Mappings.containing(nameless)).filter((line) => !before.includes(line));
    expect(added.filter((line) => line.replace(' (deleted)', '').endsWith(` ${nameless}`))).toHaveLength(1);
  });

  it('SM-07 a name of over 255 bytes is cut short on ashmem, and refused on memfd (only observed on memfd)', async () => {
    needsApi(27);
    const name = 'x'.repeat(300);
    if ((await memoryBackend()) === 'memfd') {
      return observe('create', await outcomeOf(android.SharedMemory.create(name, 16)), 'threw ErrnoException');
    }
    await (await region(16, name)).mapReadOnly();
    const [line = ''] = await probes.Mappings.containing('x'.repeat(100));
    expect(/x{100,}/.exec(line)?.[0].length).toBeLessThanOrEqual(255);
  });

  it('SM-08 the backend is ashmem unless sys.use_memfd is set (only observed after API 35)', async () => {
    needsApi(27);
    await needs('backend-choice');
    const usesMemfd = /^(true|1)$/.test((await device.shell('getprop', 'sys.use_memfd')).output.trim());
    const expected = usesMemfd && device.apiLevel >= 29 ? 'memfd' : 'ashmem';
    // Later releases may also choose by the app's target SDK.
    if (device.apiLevel > 35) observe('backend', await memoryBackend(), expected);
    else expect(await memoryBackend()).toBe(expected);
  });
});
