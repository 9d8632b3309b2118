import { android } from 'droidproof';

describe('a run that must be stopped', () => {
  it('E-1 passes', async () => expect(await (await android.MemoryFile.new('n', 1)).length()).toBe(1));
  it('E-2 waits', async () => (await android.listener('Announcer')).next('onFailed', { limitMs: 170_000 }));
  it('E-3 is never reached', () => expect(1).toBe(1));
});
