import { android, byApi, memoryBackend, needs, observe, outcomeOf, probes, unobservable } from 'droidproof';
import { reaches } from '../support/members.js';
import { descriptorRule } from '../support/memory.js';

const CLASS = 'android.os.MemoryFile';
const DESCRIPTOR = 'java.io.FileDescriptor';

describe('MemoryFile hidden members', () => {
  beforeEach(() => needs('memory-file-natives'));

  it('MF-37 the constructor that took a descriptor is out of an app’s reach', async () => {
    expect(await reaches(CLASS, 'new', 'java.lang.String', 'int')).toBe(true);
    expect(await reaches(CLASS, 'new', DESCRIPTOR, 'int', 'java.lang.String')).toBe(false);
  });

  it('MF-38 where that constructor exists, it shares the contents read-only', () => {
    unobservable('the constructor was gone by API 14, and the fixture needs 24');
  });

  it('MF-39 getParcelFileDescriptor is out of an app’s reach', async () => {
    expect(await reaches(CLASS, 'getFileDescriptor')).toBe(true);
    expect(await reaches(CLASS, 'getParcelFileDescriptor')).toBe(false);
  });

  it('MF-40 isMemoryFile is out of an app’s reach', async () => {
    expect(await reaches(CLASS, 'getSize', DESCRIPTOR)).toBe(true);
    expect(await reaches(CLASS, 'isMemoryFile', DESCRIPTOR)).toBe(false);
  });

  it('MF-41 deactivate ends reads and writes, and leaves the length and the descriptor', async () => {
    expect(await probes.Members.method(CLASS, 'deactivate', [])).not.toMatch(/public|protected|private/);
    const file = await android.MemoryFile.new('n', 4);
    await file.deactivate();
    await file.deactivate();
    await expect(file.readBytes(await android.bytes(1), 0, 0, 1)).toThrowJava('IOException');
    await expect(file.writeBytes(await android.bytes(1), 0, 0, 1)).toThrowJava('IOException');
    expect(await file.length()).toBe(4);
    expect(await (await file.getFileDescriptor()).valid()).toBe(true);
  });

  it('MF-42 getFileDescriptor gives the same valid descriptor every time', async () => {
    const file = await android.MemoryFile.new('n', 4);
    const descriptor = await file.getFileDescriptor();
    expect(await descriptor.valid()).toBe(true);
    expect(await file.getFileDescriptor()).toBe(descriptor);
  });

  it('MF-43 after close, getFileDescriptor returns an invalid descriptor and does not throw', async () => {
    const file = await android.MemoryFile.new('n', 4);
    await file.close();
    expect(await (await file.getFileDescriptor()).valid()).toBe(false);
  });

  it('MF-44 getSize gives the length, and throws IOException for a closed descriptor', async () => {
    await memoryBackend();
    const file = await android.MemoryFile.new('n', 1000);
    const descriptor = await file.getFileDescriptor();
    expect(await android.MemoryFile.getSize(descriptor)).toBe(1000);
    await file.close();
    await expect(android.MemoryFile.getSize(descriptor)).toThrowJava('IOException');
  });

  it('MF-45 getSize on an ordinary file aborts the process before API 29, and then throws, or on memfd may give its size (only observed)', async () => {
    // From API 29 it is SELinux that refuses ashmem's ioctl on a file. Where that is permissive, the process aborts.
    const refusal = byApi({ 24: 'killed by SIGABRT', 29: 'threw IOException' });
    const expected = (await descriptorRule()).takesAnyForRegion ? 'returned 3' : refusal;
    const ordinary = await (await probes.Descriptors.ofFile(Uint8Array.of(1, 2, 3))).getFileDescriptor();
    observe('getSize', await outcomeOf(android.MemoryFile.getSize(ordinary)), expected);
  });

  it('MF-46 the hidden API policy lets any app reach deactivate, getFileDescriptor and getSize', async () => {
    await needs('hidden-api-policy');
    expect(await probes.Members.method(CLASS, 'deactivate', [])).not.toContain('public');
    expect(await probes.Members.method(CLASS, 'getFileDescriptor', [])).toContain('public');
    expect(await probes.Members.method(CLASS, 'getSize', [DESCRIPTOR])).toContain('public static');
  });
});
