import { needs, outcomeOf, probes, Prot } from 'droidproof';
import { region } from '../support/memory.js';

// The fixture is started again after a check that kills it.
describe('SharedMemory crashes', () => {
  it('SM-43 reading a mapping made with PROT_NONE kills the process', async () => {
    const buffer = await (await region()).map(Prot.NONE, 0, 16);
    expect(await buffer.isReadOnly()).toBe(true);
    expect(await outcomeOf(buffer.get(0))).toBe('killed by SIGSEGV');
  });

  it('SM-44 unmapping a buffer that another thread is reading stops that thread, or kills the process', async () => {
    const buffer = await (await region(8 * 1024 * 1024)).mapReadWrite();
    await needs('freed-buffers');
    const outcome = await outcomeOf(probes.MemoryRaces.unmapWhileReading(buffer));
    // Which one depends on whether the reader was in the middle of a copy.
    expect(outcome).toMatch(/^(killed by SIGSEGV|threw IllegalStateException)$/);
  });
});
