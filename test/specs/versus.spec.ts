import { android, device, iterations, sample } from 'droidproof';

// A user's specs, which know nothing of versus.

it('VS-01 samples the fixture’s process id', async () => {
  const { output } = await device.shell(['pidof', 'dev.droidproof.fixture']);
  for (let round = 0; round < iterations(); round++) sample({ name: 'pid', unit: 'id', better: 'lower' }, Number(output));
});

it('VS-02 can protect shared memory', async () => {
  const memory = await android.SharedMemory.create('n', 16);
  await memory.setProtect(1);
  await expect(memory.mapReadWrite()).toThrowJava('ErrnoException');
});
