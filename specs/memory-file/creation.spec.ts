import { android, byApi, device, needs, probes } from 'droidproof';
import { contentsOf, letDrawingEnd } from '../support/memory.js';

describe('MemoryFile creation', () => {
  beforeEach(() => needs('memory-file-natives'));

  it('MF-01 a new file has the length asked for, reads as zeros and may not be purged', async () => {
    for (const length of [1024, 1000]) {
      const file = await android.MemoryFile.new('n', length);
      expect(await file.length()).toBe(length);
      expect(await contentsOf(file)).toEqual(Array(length).fill(0));
      expect(await file.isPurgingAllowed()).toBe(false);
    }
  });

  it('MF-02 the name may be null', async () => {
    const file = await android.MemoryFile.new(null, 16);
    expect(await file.length()).toBe(16);
  });

  it('MF-03 a negative length is refused', async () => {
    await expect(android.MemoryFile.new('n', -1)).toThrowJava(
      byApi({ 24: 'IOException', 27: 'IllegalArgumentException' }),
    );
  });

  it('MF-04 length 0 is refused from API 27, and before that gives a file that cannot be used', async () => {
    if (device.apiLevel >= 27) {
      await expect(android.MemoryFile.new('n', 0)).toThrowJava('IllegalArgumentException');
      return;
    }
    const file = await android.MemoryFile.new('n', 0);
    expect(await file.length()).toBe(0);
    await expect(file.readBytes(await android.bytes(1), 0, 0, 0)).toThrowJava('IOException');
    await expect(file.writeBytes(await android.bytes(1), 0, 0, 0)).toThrowJava('IOException');
  });

  it('MF-05 with no descriptor left, creation throws IOException', async () => {
    const cause = byApi({ 24: undefined, 27: 'ErrnoException' });
    await letDrawingEnd();
    await expect(probes.Descriptors.newMemoryFileWithNoneLeft()).toThrowJava('IOException', { cause });
  });
});
