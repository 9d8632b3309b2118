import {
  android,
  device,
  fixture,
  inconclusive,
  needs,
  needsApi,
  observe,
  probes,
  Prot,
  sample,
  stageOnScreen,
} from 'droidproof';
import { needsDecoder } from '../../specs/support/decoders.js';
import { SIZE, solid, STAGE_COLOUR } from '../../specs/support/views.js';

// Each check's title starts with the status that it must end with.
describe('outcomes', () => {
  it('X-1 failed: an assertion', () => expect(1).toBe(2));
  it('X-2 failed: no exception', async () => expect(android.MemoryFile.new('n', 1)).toThrowJava('IOException'));
  it('X-3 failed: another exception', async () => expect(android.MemoryFile.new('n', -1)).toThrowJava('IOException'));
  it('X-4 failed: a refusal is not an exception', async () =>
    expect(android.MemoryFile.new()).toThrowJava('Throwable'));
  it('X-5 skipped: a capability', () => needs('ashmem'));
  it('X-6 skipped: an API level', () => needsApi(99));
  it('X-7 inconclusive: said so', () => inconclusive('too <noisy>'));
  it('X-8 observed: a value', () => observe('value', 1, 2));
  it('X-9 failed: not measured', () => sample({ name: 'm', unit: 'ms', better: 'lower' }, NaN));
  it('X-17 skipped: no such decoder', () => needsDecoder({ mime: 'video/dolby-vision' }));
  it.skip('X-10 skipped: switched off', () => {});

  it('X-11 failed: a crash in native code', async () => {
    await (await (await android.SharedMemory.create('n', 1)).map(Prot.NONE, 0, 1)).get(0);
  });

  it('X-12 failed: an uncaught exception on the main thread', async () => {
    const events = await android.listener('Announcer');
    // This parent calls its listener, which is null, when it is drawn.
    const frame = await probes.WatchedFrame.new(await android.TextureView.new(await fixture.activity()), null);
    await frame.removeAllViews();
    await (await fixture.stage()).show(frame, 10, 10);
    await events.next('onFailed');
  });

  it('X-13 passed: the fixture is back, with no dialog in front', async () => {
    expect(await (await android.MemoryFile.new('n', 1)).length()).toBe(1);
    await expect(stageOnScreen(SIZE)).toMatchPicture(solid(STAGE_COLOUR));
  });

  it('X-14 broken: the fixture was stopped from outside', async () => {
    await device.shell('am', 'force-stop', 'dev.droidproof.fixture');
    await android.MemoryFile.new('n', 1);
  });

  describe('under a hook that skips', () => {
    before(function () {
      this.skip();
    });
    it('X-15 skipped: by the hook', () => expect(1).toBe(2));
  });

  describe('under a hook that fails', () => {
    before(() => Promise.reject(new Error('the hook’s reason')));
    it('X-16 broken: never run', () => expect(1).toBe(1));
  });
});
