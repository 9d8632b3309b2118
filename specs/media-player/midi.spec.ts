import {
  android,
  device,
  type MediaPlayer,
  midiFile,
  nanosToMs,
  needs,
  needsApi,
  observe,
  outcomeOf,
  probes,
  sampleRounds,
} from 'droidproof';
import { fileHolding } from '../support/memory.js';
import { shortTime } from '../support/metrics.js';
import { MIDI_WAYS } from '../support/midi-sources.js';
import { expectToPlay, metricOf, newPlayer } from '../support/players.js';
import { observeRefusal } from '../support/refused-sources.js';

/** 48 ticks, at 64 ticks a beat and 60 beats a minute. */
const midi = midiFile([{ pitch: 60, ticks: 48 }]);
const DURATION = { durationMs: 750 };

/** Samples the time from prepare to the first sound, and then plays the note to its end once. */
async function playThrough(way: keyof typeof MIDI_WAYS): Promise<MediaPlayer> {
  const { player, events } = await newPlayer();
  const msToSound = async (): Promise<number> => {
    await MIDI_WAYS[way](player, midi);
    const ms = nanosToMs(await probes.Players.nanosToFirstSound(player));
    // Android's own handling of this callback queries the player, and reports an error if it has been reset meanwhile.
    await events.next('onPrepared');
    return ms;
  };
  // The round that is not counted also loads the synthesiser.
  await sampleRounds(async () => {
    const ms = await msToSound();
    await player.reset();
    return [[shortTime(`midi.firstSound.${way}`), ms]];
  });
  await msToSound();
  await events.next('onCompletion', { unless: 'onError' });
  return player;
}

describe('MIDI from a byte array', () => {
  it('MP-63 it plays through a file’s descriptor, again and again on one player', async () => {
    await playThrough('descriptor');
    const watched = await newPlayer();
    await MIDI_WAYS.descriptor(watched.player, midi);
    await expectToPlay(watched, DURATION);
  });

  it('MP-64 it plays through a MediaDataSource', async () => {
    const player = await playThrough('dataSource');
    const durationMs = await player.getDuration();
    expect(durationMs).toBeGreaterThan(0);
    observe('duration, to a tenth of a second', Math.round(durationMs / 100) * 100, '700, or 800');
    if (device.apiLevel >= 26) observe('track', await metricOf(player, 'audio.mime'), 'audio/raw');
  });

  for (const [id, way, words] of [
    ['MP-55/midi', 'dataUri', 'a data Uri'],
    ['MP-64/memory-file', 'memoryFile', 'a MediaDataSource over a MemoryFile'],
    ['MP-64/shared-memory', 'sharedMemory', 'a MediaDataSource over SharedMemory'],
  ] as const) {
    it(`${id} it plays through ${words}`, async () => {
      if (way === 'sharedMemory') needsApi(27);
      expect(await (await playThrough(way)).getDuration()).toBeGreaterThan(0);
    });
  }

  it('MP-50 a pipe’s descriptor is refused (only observed)', async () => {
    const [reading, writing] = await android.ParcelFileDescriptor.createPipe();
    await android.Os.write(await writing.getFileDescriptor(), midi, 0, midi.length);
    await writing.close();
    await observeRefusal(await reading.getFileDescriptor(), midi.length);
  });

  it('MP-51 so is the descriptor of a MemoryFile on ashmem (only observed)', async () => {
    await needs('ashmem');
    await observeRefusal(await (await fileHolding([...midi])).getFileDescriptor(), midi.length);
  });

  it('MP-52 a memfd has a size, and so is taken (only observed)', async () => {
    needsApi(30);
    await needs('proc-files');
    const { player } = await newPlayer();
    const memfd = await android.Os.memfd_create('midi', 0);
    await android.Os.write(memfd, midi, 0, midi.length);
    observe('setDataSource', await outcomeOf(player.setDataSource(memfd)), 'returned');
    await android.Os.close(memfd);
    observe('prepare', await outcomeOf(player.prepare()), 'returned');
  });
});
