import { android, byApi, needs } from 'droidproof';
import { contentsOf, fileHolding } from '../support/memory.js';

describe('MemoryFile streams', () => {
  beforeEach(() => needs('memory-file-natives'));

  it('MF-14 the input stream reads what the output stream wrote', async () => {
    const file = await android.MemoryFile.new('n', 1024);
    await (await file.getOutputStream()).write(Uint8Array.of(1, 2, 3, 4));
    const input = await file.getInputStream();
    expect([await input.read(), await input.read(), await input.read(), await input.read()]).toEqual([1, 2, 3, 4]);
  });

  it('MF-15 each stream is a new object with its own position, starting at 0', async () => {
    const file = await fileHolding([1, 2]);
    const [first, second] = [await file.getInputStream(), await file.getInputStream()];
    expect(second).not.toBe(first);
    expect([await first.read(), await second.read(), await first.read()]).toEqual([1, 1, 2]);

    await (await file.getOutputStream()).write(7);
    await (await file.getOutputStream()).write(8);
    expect(await contentsOf(file)).toEqual([8, 2]);
  });

  it('MF-16 all the rest of the file is available, a bulk read is cut to that, and then comes -1', async () => {
    const file = await android.MemoryFile.new('n', 10);
    await (await file.getOutputStream()).write(1);
    const input = await file.getInputStream();
    expect(await input.available()).toBe(10);
    await input.read();
    expect(await input.available()).toBe(9);
    expect(await input.read(await android.bytes(32))).toBe(9);
    expect([await input.available(), await input.read()]).toEqual([0, -1]);
  });

  it('MF-17 read() gives signed bytes, so 0xFF looks like the end of the stream', async () => {
    const input = await (await fileHolding([0x80, 0xff, 0x7f])).getInputStream();
    expect([await input.read(), await input.read(), await input.read()]).toEqual([-128, -1, 127]);
  });

  it('MF-18 a read of no bytes gives -1, not 0', async () => {
    const input = await (await fileHolding([1])).getInputStream();
    expect(await input.read(await android.bytes(4), 0, 0)).toBe(-1);
  });

  it('MF-19 a range outside the array is refused', async () => {
    const input = await (await android.MemoryFile.new('n', 16)).getInputStream();
    const buffer = await android.bytes(4);
    for (const [offset, count] of [
      [-1, 1],
      [0, -1],
      [2, 3],
    ] as const) {
      await expect(input.read(buffer, offset, count)).toThrowJava('IndexOutOfBoundsException');
    }
  });

  it('MF-20 reset goes back to the mark, or to 0, whatever the read limit', async () => {
    const input = await (await fileHolding([1, 2, 3, 4])).getInputStream();
    expect(await input.markSupported()).toBe(true);
    await input.read();
    await input.reset();
    expect(await input.read()).toBe(1);

    await input.mark(1);
    await input.read(await android.bytes(3));
    await input.reset();
    expect(await input.read()).toBe(2);
  });

  it('MF-21 skip stops at the end, and goes backwards for a negative count', async () => {
    const input = await (await fileHolding([1, 2, 3, 4])).getInputStream();
    expect([await input.skip(1), await input.skip(100), await input.skip(-2)]).toEqual([1n, 3n, -2n]);
    expect(await input.read()).toBe(3);
  });

  it('MF-22 a write past the end is refused, and the position stays', async () => {
    const file = await android.MemoryFile.new('n', 3);
    const output = await file.getOutputStream();
    await output.write(1);
    await expect(output.write(Uint8Array.of(7, 7, 7))).toThrowJava(
      byApi({ 24: 'IndexOutOfBoundsException', 27: 'BufferOverflowException' }),
    );
    await output.write(2);
    expect(await contentsOf(file)).toEqual([1, 2, 0]);
  });

  it('MF-23 closing a stream affects neither the stream nor the file', async () => {
    const file = await android.MemoryFile.new('n', 2);
    const [output, input] = [await file.getOutputStream(), await file.getInputStream()];
    await output.close();
    await input.close();
    await output.write(5);
    expect(await input.read()).toBe(5);
    expect(await contentsOf(file)).toEqual([5, 0]);
  });
});
