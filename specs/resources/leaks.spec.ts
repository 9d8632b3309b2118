import { android, clips, fixture, needs, needsApi, poll, probes } from 'droidproof';
import { positionPast, preparedPlayer } from '../support/players.js';
import { availableView, viewWithPattern } from '../support/views.js';

const KINDS = ['descriptors', 'mappings', 'threads'];

/**
 * Runs a cycle many times, and expects the process to hold what it did before. A leak costs at least one of something
 * in each cycle, so growth of up to a quarter of that is put down to the runtime's own pools and compiler.
 */
async function expectNoLeak(cycles: number, cycle: () => Promise<unknown>): Promise<void> {
  await needs('proc-files');
  // The first few load classes and fill pools.
  for (let count = 0; count < 5; count++) await cycle();
  const before = await probes.Mappings.census();
  for (let count = 0; count < cycles; count++) await cycle();
  const leaks = async () => {
    const growth = (await probes.Mappings.census()).map(
      (count, kind) => [KINDS[kind], count - (before[kind] ?? 0)] as const,
    );
    return Object.fromEntries(growth.filter(([, grown]) => grown > cycles / 4)) as object;
  };
  // Threads take a moment to end. Nothing is collected first: what was released must not need the collector.
  expect(await poll(leaks, (found) => Object.keys(found).length === 0, 5000, 100)).toEqual({});
}

describe('Leaks', () => {
  it('LK-01 MemoryFile leaves nothing behind', () =>
    expectNoLeak(200, async () => {
      const file = await android.MemoryFile.new('cycle', 64 * 1024);
      await file.writeBytes(Uint8Array.of(1), 0, 0, 1);
      await file.close();
    }));

  it('LK-02 SharedMemory leaves nothing behind', async () => {
    needsApi(27);
    await expectNoLeak(200, async () => {
      const memory = await android.SharedMemory.create('cycle', 64 * 1024);
      await android.SharedMemory.unmap(await (await memory.mapReadWrite()).put(0, 1));
      await memory.close();
    });
  });

  it('LK-03 TextureView leaves nothing behind', () =>
    expectNoLeak(40, async () => {
      const { view } = await viewWithPattern();
      await (await fixture.stage()).removeView(view);
    }));

  it('LK-04 MediaPlayer leaves nothing behind', async () => {
    const { view } = await availableView(clips.h264);
    await expectNoLeak(40, async () => {
      const { player } = await preparedPlayer(clips.h264, view);
      await player.start();
      await positionPast(player, 1);
      await player.release();
    });
  });
});
