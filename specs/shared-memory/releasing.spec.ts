import { android, needs, needsApi, probes, Prot } from 'droidproof';
import { expectCollected, held, newLabel, region } from '../support/memory.js';

const GONE = 'IllegalStateException';

describe('SharedMemory unmapping and closing', () => {
  it('SM-25 a buffer refuses access after unmap, and does not crash', async () => {
    const buffer = await (await region()).mapReadWrite();
    await needs('freed-buffers');
    await android.SharedMemory.unmap(buffer);
    await expect(buffer.get(0)).toThrowJava(GONE);
    await expect(buffer.put(0, 7)).toThrowJava(GONE);
  });

  it('SM-26 so do its duplicates and slices, and no new duplicate can be made', async () => {
    const buffer = await (await region()).mapReadWrite();
    await needs('libcore-buffers');
    const views = [await buffer.duplicate(), await buffer.slice()];
    await android.SharedMemory.unmap(buffer);
    for (const view of views) await expect(view.get(0)).toThrowJava(GONE);
    await expect(buffer.duplicate()).toThrowJava(GONE);
  });

  it('SM-27 a second unmap does nothing, and other mappings and the region are untouched', async () => {
    const memory = await region();
    await needs('freed-buffers');
    const [first, second] = [await memory.mapReadWrite(), await memory.mapReadOnly()];
    await first.put(0, 7);
    await android.SharedMemory.unmap(first);
    // This one is likely to get the address that was just freed.
    const third = await memory.mapReadOnly();
    await android.SharedMemory.unmap(first);
    expect([await second.get(0), await third.get(0)]).toEqual([7, 7]);
  });

  it('SM-28 unmap refuses a heap buffer and null', async () => {
    needsApi(27);
    await needs('freed-buffers');
    await expect(android.SharedMemory.unmap(await android.ByteBuffer.allocate(4))).toThrowJava(
      'IllegalArgumentException',
    );
    await expect(android.SharedMemory.unmap(null)).toThrowJava('IllegalArgumentException');
  });

  it('SM-29 unmap accepts a buffer from allocateDirect, and makes it inaccessible', async () => {
    needsApi(27);
    await needs('libcore-buffers');
    const buffer = await android.ByteBuffer.allocateDirect(4);
    await android.SharedMemory.unmap(buffer);
    await expect(buffer.get(0)).toThrowJava(GONE);
  });

  it('SM-30 mappings keep working after close', async () => {
    const memory = await region();
    const [writer, reader] = [await memory.mapReadWrite(), await memory.mapReadOnly()];
    await memory.close();
    await writer.put(0, 7);
    expect(await reader.get(0)).toBe(7);
  });

  it('SM-31 after close every call throws IllegalStateException, ahead of any argument check', async () => {
    const memory = await region();
    await memory.close();
    await expect(memory.getSize()).toThrowJava(GONE);
    await expect(memory.mapReadOnly()).toThrowJava(GONE);
    await expect(memory.mapReadWrite()).toThrowJava(GONE);
    await expect(memory.map(Prot.READ, -1, 0)).toThrowJava(GONE);
    await expect(memory.setProtect(-1)).toThrowJava(GONE);
    await expect(memory.writeToParcel(await android.Parcel.obtain(), 0)).toThrowJava(GONE);
  });

  it('SM-32 a second close does nothing, and close declares no exception', async () => {
    const memory = await region();
    await memory.close();
    // This one is likely to get the number of the descriptor that was just closed.
    const other = await region();
    await memory.close();
    expect(await (await other.mapReadOnly()).get(0)).toBe(0);
    expect(await probes.Members.exceptions('android.os.SharedMemory', 'close')).toEqual([]);
  });

  it('SM-33 memory is held until it is both closed and unmapped, or collected, which on API 27 to 31 leaves its descriptor', async () => {
    await needs('proc-files', 'freed-buffers');
    const labelled = async () => {
      const label = newLabel();
      const memory = await region(4096, label.name);
      const mapping = await (await memory.mapReadWrite()).put(label.bytes);
      expect(await held(label)).toEqual({ mappings: 1, descriptors: 1 });
      return { label, memory, mapping };
    };
    const { label, memory, mapping } = await labelled();
    await memory.close();
    expect(await held(label)).toEqual({ mappings: 1, descriptors: 0 });
    await android.SharedMemory.unmap(mapping);
    expect(await held(label)).toEqual({ mappings: 0, descriptors: 0 });

    const dropped = await labelled();
    await android.forget(dropped.mapping, dropped.memory);
    await expectCollected(dropped.label);
  });
});
