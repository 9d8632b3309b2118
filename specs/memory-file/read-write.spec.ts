import { android, byApi, needs, needsApi, observe, probes } from 'droidproof';
import { contentsOf, fileHolding } from '../support/memory.js';

describe('MemoryFile reads and writes', () => {
  beforeEach(() => needs('memory-file-natives'));

  it('MF-06 what is written is read back', async () => {
    const bytes = Array.from({ length: 256 }, (_, value) => value);
    const file = await android.MemoryFile.new('n', 1024);
    const buffer = await android.bytes(256);
    await file.writeBytes(await android.bytes(bytes), 0, 512, 256);
    expect(await file.readBytes(buffer, 512, 0, 256)).toBe(256);
    expect([...(await android.read(buffer))]).toEqual(bytes);
  });

  it('MF-07 offsets index the source and the destination, and nothing outside the range changes', async () => {
    const file = await fileHolding([9, 9, 9, 9, 9, 9]);
    await file.writeBytes(await android.bytes([1, 2, 3, 4]), 1, 3, 2);
    expect(await contentsOf(file)).toEqual([9, 9, 9, 2, 3, 9]);

    const buffer = await android.bytes([7, 7, 7, 7]);
    await file.readBytes(buffer, 3, 1, 2);
    expect([...(await android.read(buffer))]).toEqual([7, 2, 3, 7]);
  });

  it('MF-08 a range may end at the very end, and an empty one may start there', async () => {
    const file = await android.MemoryFile.new('n', 4);
    const buffer = await android.bytes([5, 6]);
    await file.writeBytes(buffer, 0, 2, 2);
    await file.writeBytes(buffer, 0, 4, 0);
    expect(await file.readBytes(buffer, 2, 0, 2)).toBe(2);
    expect(await file.readBytes(buffer, 4, 0, 0)).toBe(0);
    expect(await contentsOf(file)).toEqual([0, 0, 5, 6]);
  });

  it('MF-09 a range outside the array is refused, and nothing is copied', async () => {
    const file = await fileHolding(Array<number>(16).fill(1));
    const buffer = await android.bytes([2, 2, 2, 2]);
    for (const [offset, count] of [
      [-1, 1],
      [5, 1],
      [0, -1],
      [0, 5],
      [3, 2],
    ] as const) {
      await expect(file.readBytes(buffer, 0, offset, count)).toThrowJava('IndexOutOfBoundsException');
      await expect(file.writeBytes(buffer, offset, 0, count)).toThrowJava('IndexOutOfBoundsException');
    }
    expect([...(await android.read(buffer))]).toEqual([2, 2, 2, 2]);
    expect(await contentsOf(file)).toEqual(Array(16).fill(1));
  });

  it('MF-10 an offset outside the file is refused, ahead of the array’s range', async () => {
    const file = await android.MemoryFile.new('n', 16);
    const buffer = await android.bytes(4);
    const refusal = byApi({ 24: 'IndexOutOfBoundsException', 27: 'IllegalArgumentException' });
    for (const offset of [-1, 17]) {
      await expect(file.readBytes(buffer, offset, 0, 1)).toThrowJava(refusal);
      await expect(file.writeBytes(buffer, 0, offset, 1)).toThrowJava(refusal);
      await expect(file.readBytes(buffer, offset, -1, 1)).toThrowJava(refusal);
    }
  });

  it('MF-11 a read past the end is refused, never cut short', async () => {
    const file = await fileHolding(Array<number>(16).fill(1));
    const buffer = await android.bytes(8);
    await expect(file.readBytes(buffer, 12, 0, 8)).toThrowJava(
      byApi({ 24: 'IndexOutOfBoundsException', 27: 'BufferUnderflowException' }),
    );
    expect([...(await android.read(buffer))]).toEqual(Array(8).fill(0));
  });

  it('MF-12 a write past the end is refused, writes nothing and does not grow the file', async () => {
    const file = await android.MemoryFile.new('n', 4);
    await expect(file.writeBytes(await android.bytes([1, 2, 3]), 0, 2, 3)).toThrowJava(
      byApi({ 24: 'IndexOutOfBoundsException', 27: 'BufferOverflowException' }),
    );
    expect(await contentsOf(file)).toEqual([0, 0, 0, 0]);
  });

  it('MF-13 a null array is refused', async () => {
    const file = await android.MemoryFile.new('n', 4);
    await expect(file.readBytes(null, 0, 0, 1)).toThrowJava('NullPointerException');
    await expect(file.writeBytes(null, 0, 0, 1)).toThrowJava('NullPointerException');
  });

  it('MF-36 two threads share one position, so a read can land at the other’s offset (only observed)', async () => {
    needsApi(27);
    const file = await android.MemoryFile.new('n', 16);
    const misplaced = await probes.MemoryRaces.misplacedReads(file, 100_000);
    observe('a read went astray', misplaced > 0, 'true, or false');
  });
});
