import { android, type MediaPlayer, probes } from 'droidproof';
import { fileHolding } from './memory.js';

/** The ways to give a player a MIDI file that is in memory. `sharedMemory` needs API 27. */
export const MIDI_WAYS = {
  async descriptor(player: MediaPlayer, midi: Buffer): Promise<void> {
    const file = await probes.Descriptors.ofFile(midi);
    await player.setDataSource(await file.getFileDescriptor());
    await file.close();
  },
  dataSource: async (player: MediaPlayer, midi: Buffer): Promise<void> =>
    player.setDataSource(await probes.MemoryDataSource.new(midi)),
  dataUri: (player: MediaPlayer, midi: Buffer): Promise<void> =>
    player.setDataSource(`data:;base64,${midi.toString('base64')}`),
  memoryFile: async (player: MediaPlayer, midi: Buffer): Promise<void> =>
    player.setDataSource(await probes.MemoryDataSource.new(await fileHolding([...midi]))),
  async sharedMemory(player: MediaPlayer, midi: Buffer): Promise<void> {
    const mapping = await (await android.SharedMemory.create('midi', midi.length)).mapReadWrite();
    await player.setDataSource(await probes.MemoryDataSource.new(await mapping.put(midi)));
  },
};
