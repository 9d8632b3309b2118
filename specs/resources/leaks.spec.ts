import { android, fixture, needs, needsApi } from 'droidproof';
import { expectNoLeak } from '../support/leaks.js';
import { viewWithPattern } from '../support/views.js';

describe('Leaks', () => {
  it('LK-01 MemoryFile leaves nothing behind', async () => {
    await needs('memory-file-natives');
    await expectNoLeak(200, async () => {
      const file = await android.MemoryFile.new('cycle', 64 * 1024);
      await file.writeBytes(Uint8Array.of(1), 0, 0, 1);
      await file.close();
    });
  });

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
});
