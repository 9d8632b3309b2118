import { android, device, needs, probes } from 'droidproof';
import { reaches } from '../support/members.js';
import { expectCollected, fileHolding, held, newLabel } from '../support/memory.js';

describe('MemoryFile closing', () => {
  beforeEach(() => needs('memory-file-natives'));

  it('MF-24 reads and writes throw IOException after close', async () => {
    const file = await android.MemoryFile.new('n', 4);
    const [buffer, output] = [await android.bytes(1), await file.getOutputStream()];
    await file.close();
    const details = { message: 'deactivated' };
    await expect(file.readBytes(buffer, 0, 0, 1)).toThrowJava('IOException', details);
    await expect(file.writeBytes(buffer, 0, 0, 1)).toThrowJava('IOException', details);
    await expect(output.write(1)).toThrowJava('IOException', details);
  });

  it('MF-25 length() after close throws from API 27, and before that gives the old length', async () => {
    const file = await android.MemoryFile.new('n', 4);
    await file.close();
    if (device.apiLevel >= 27) await expect(file.length()).toThrowJava('IllegalStateException');
    else expect(await file.length()).toBe(4);
  });

  it('MF-26 an input stream fails once its file is closed', async () => {
    const file = await android.MemoryFile.new('n', 4);
    const input = await file.getInputStream();
    await file.close();
    if (device.apiLevel < 27) return expect(input.read()).toThrowJava('IOException');
    await expect(input.read()).toThrowJava('IllegalStateException');
    await expect(input.available()).toThrowJava('IllegalStateException');
    await expect(input.skip(1)).toThrowJava('IllegalStateException');
  });

  it('MF-27 a second close does nothing, and the class is not Closeable', async () => {
    const file = await android.MemoryFile.new('n', 4);
    await file.close();
    // This one is likely to get the number of the descriptor that was just closed.
    const other = await fileHolding([1]);
    await file.close();
    expect(await android.MemoryFile.getSize(await other.getFileDescriptor())).toBe(1);
    expect(await probes.Members.isA('android.os.MemoryFile', 'java.lang.AutoCloseable')).toBe(false);
  });

  it('MF-28 the contents outlive close while a duplicate descriptor is open', async () => {
    const file = await fileHolding([1, 2, 3]);
    const duplicate = await android.ParcelFileDescriptor.dup(await file.getFileDescriptor());
    await file.close();
    const buffer = await android.bytes(3);
    expect(await android.Os.pread(await duplicate.getFileDescriptor(), buffer, 0, 3, 0)).toBe(3);
    expect([...(await android.read(buffer))]).toEqual([1, 2, 3]);
  });

  it('MF-35 a file that is dropped while open is released by the garbage collector, but on API 27 to 31 keeps its descriptor', async () => {
    await needs('proc-files', 'freed-buffers');
    const label = newLabel();
    const file = await android.MemoryFile.new(label.name, 4096);
    await file.writeBytes(label.bytes, 0, 0, label.bytes.length);
    expect(await held(label)).toEqual({ mappings: 1, descriptors: 1 });
    await android.forget(file);

    await expectCollected(label);
    const complained = (await device.log()).some(({ tag, level }) => tag === 'MemoryFile' && level === 'E');
    expect(complained).toBe(device.apiLevel < 27);
    // What overrides a method of the SDK is never hidden, so a finalizer would be found.
    expect(await reaches('android.graphics.SurfaceTexture', 'finalize')).toBe(true);
    expect(await reaches('android.os.MemoryFile', 'finalize')).toBe(device.apiLevel < 27);
  });
});
