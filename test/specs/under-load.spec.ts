import { existsSync, writeFileSync } from 'node:fs';
import { poll } from 'droidproof';

// Starting a run under load takes minutes, so the test that runs this is asked for the load only now.
describe('The machine', () => {
  it('L-1 is made busy', async () => {
    writeFileSync(`${process.env.LOAD_SIGNALS}/wanted`, '');
    expect(await poll(() => existsSync(`${process.env.LOAD_SIGNALS}/started`), Boolean, 30_000)).toBe(true);
  });
});

await import('../../specs/jank/announcer.spec.js');
await import('../../specs/media-player/video.spec.js');
await import('../../specs/texture-view/video.spec.js');
await import('./timing-control.spec.js');
