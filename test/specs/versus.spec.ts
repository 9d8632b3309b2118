import { appendFileSync } from 'node:fs';
import { android, device, fixture, iterations, needs, Prot, sample, sounds } from 'droidproof';

// A user's specs, which know nothing of versus.

it('VS-01 times a player’s preparation', async () => {
  await needs('media-playback');
  const note = async (event) =>
    appendFileSync(
      process.env.TURN_LOG,
      `${JSON.stringify({ event, worker: process.pid, app: await device.pid() })}\n`,
    );
  await note('began');
  for (let round = -1; round < iterations(); round++) {
    const player = await android.MediaPlayer.new();
    await player.setDataSource(await fixture.openClip(sounds.wav.file));
    const began = performance.now();
    await player.prepare();
    if (round >= 0) sample({ name: 'own.prepare', unit: 'ms', better: 'lower' }, performance.now() - began);
  }
  sample({ name: 'own.players', unit: 'players', better: 'lower' }, 1);
  await note('ended');
});

it('VS-02 protects shared memory', async () => {
  const memory = await android.SharedMemory.create('n', 16);
  await memory.setProtect(Prot.READ);
  await expect(memory.mapReadWrite()).toThrowJava('ErrnoException');
});
