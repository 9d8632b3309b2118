import { Errno, Prot } from 'droidproof';
import { pageSize, region } from '../support/memory.js';

describe('SharedMemory mapping', () => {
  it('SM-09 mapReadWrite gives a direct, writable buffer over the whole region', async () => {
    const buffer = await (await region(1000)).mapReadWrite();
    expect([await buffer.isDirect(), await buffer.isReadOnly()]).toEqual([true, false]);
    expect([await buffer.position(), await buffer.limit(), await buffer.capacity()]).toEqual([0, 1000, 1000]);
    await buffer.put(999, 7);
    expect(await buffer.get(999)).toBe(7);
  });

  it('SM-10 a write to a read-only mapping throws, and does not crash', async () => {
    const buffer = await (await region()).mapReadOnly();
    expect(await buffer.isReadOnly()).toBe(true);
    await expect(buffer.put(0, 7)).toThrowJava('ReadOnlyBufferException');
  });

  it('SM-11 two mappings have their own positions and the same bytes', async () => {
    const memory = await region();
    const [first, second] = [await memory.mapReadWrite(), await memory.mapReadWrite()];
    await first.put(7);
    expect([await first.position(), await second.position()]).toEqual([1, 0]);
    expect(await second.get()).toBe(7);
  });

  it('SM-12 a mapping at an offset starts at that byte, and ends at its length', async () => {
    const page = await pageSize();
    const memory = await region(2 * page);
    await (await memory.mapReadWrite()).put(page, 7);
    const part = await memory.map(Prot.READ, page, 10);
    expect([await part.capacity(), await part.get(0)]).toEqual([10, 7]);
    await expect(part.get(10)).toThrowJava('IndexOutOfBoundsException');
  });

  it('SM-13 an offset that is not on a page boundary gives EINVAL', async () => {
    const page = await pageSize();
    const memory = await region(2 * page);
    await expect(memory.map(Prot.READ, page / 2, 1)).toThrowJava('ErrnoException', { errno: Errno.EINVAL });
  });

  it('SM-14 a negative offset is refused', async () => {
    await expect((await region()).map(Prot.READ, -1, 1)).toThrowJava('IllegalArgumentException');
  });

  it('SM-15 a length of 0 or less is refused', async () => {
    const memory = await region();
    for (const length of [0, -1])
      await expect(memory.map(Prot.READ, 0, length)).toThrowJava('IllegalArgumentException');
  });

  it('SM-16 a range that ends past the size is refused', async () => {
    const page = await pageSize();
    const memory = await region(page + 16);
    await expect(memory.map(Prot.READ, 0, page + 17)).toThrowJava('IllegalArgumentException');
    await expect(memory.map(Prot.READ, page, 17)).toThrowJava('IllegalArgumentException');
  });

  it('SM-17 protection bits other than read, write and execute are refused', async () => {
    const memory = await region();
    for (const bits of [-1, 8]) await expect(memory.map(bits, 0, 1)).toThrowJava('IllegalArgumentException');
  });
});
