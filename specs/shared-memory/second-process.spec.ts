import { android, device, Errno, needs, type Peer, probes, Prot } from 'droidproof';
import { fileHolding, region } from '../support/memory.js';

async function secondProcess(): Promise<Peer> {
  await needs('second-process', 'parcelled-descriptors');
  const peer = await probes.Peer.new();
  expect(await peer.pid()).not.toBe(await device.pid());
  return peer;
}

describe('Memory shared with a second process', () => {
  it('SM-36 each side sees the other’s writes', async () => {
    const memory = await region(100);
    const [ours, peer] = [await memory.mapReadWrite(), await secondProcess()];
    expect(await peer.send(memory)).toBe(100);
    await peer.map(Prot.READ_WRITE);
    await ours.put(0, 7);
    await peer.put(1, 8);
    expect([await peer.get(0), await ours.get(1)]).toEqual([7, 8]);
  });

  it('SM-37 after setProtect(READ) the receiver can only read, and sees the sender’s later writes', async () => {
    const memory = await region();
    const [ours, peer] = [await memory.mapReadWrite(), await secondProcess()];
    expect(await memory.setProtect(Prot.READ)).toBe(true);
    await peer.send(memory);
    await expect(peer.map(Prot.READ_WRITE)).toThrowJava('ErrnoException', { errno: Errno.EPERM });
    await peer.map(Prot.READ);
    expect(await peer.isReadOnly()).toBe(true);
    await expect(peer.put(0, 1)).toThrowJava('IllegalStateException', { message: 'ReadOnlyBufferException' });
    await ours.put(0, 7);
    expect(await peer.get(0)).toBe(7);
  });

  it('SM-30/second-process mappings keep working after both sides have closed the region', async () => {
    const memory = await region();
    const [ours, peer] = [await memory.mapReadWrite(), await secondProcess()];
    await peer.send(memory);
    await peer.map(Prot.READ_WRITE);
    await memory.close();
    await peer.closeMemory();
    await ours.put(0, 7);
    await peer.put(1, 8);
    expect([await peer.get(0), await ours.get(1)]).toEqual([7, 8]);
  });

  it('MF-28/second-process a MemoryFile’s descriptor gives its contents there, even after close', async () => {
    const file = await fileHolding([1, 2, 3]);
    const descriptor = await android.ParcelFileDescriptor.dup(await file.getFileDescriptor());
    await file.close();
    expect(await (await secondProcess()).readByte(descriptor, 2)).toBe(3);
  });
});
