import { appendFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { android, device, fixture, iterations, needs, Prot, sample, sampleRounds, sounds } from 'droidproof';

// A user's specs, which know nothing of versus.

async function note(event, round) {
  const entry = { event, round, worker: process.pid, app: await device.pid() };
  appendFileSync(process.env.TURN_LOG, `${JSON.stringify(entry)}\n`);
}

it('VS-01 times a player’s preparation', async () => {
  await needs('media-playback');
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

// Its turns take longer than its limit, which leaves ample room for an ordinary run.
it('VS-03 samples in rounds', async function () {
  this.timeout(3000);
  let round = 0;
  await sampleRounds(async () => {
    await note('began', round);
    await sleep(50);
    await note('ended', round++);
    return [[{ name: 'own.rounds', unit: 'rounds', better: 'lower' }, 1]];
  });
});
