import {
  android,
  attach,
  device,
  fixture,
  inconclusive,
  needs,
  outcomeOf,
  probes,
  Prot,
  sample,
  gridPicture,
  stageOnScreen,
} from 'droidproof';
import { SIZE, solid, STAGE_COLOUR } from '../../specs/support/views.js';

// Each check's title starts with the status that it must end with.
const RED = 0xffff0000 | 0;
const mapped = async (name) => (await probes.Mappings.containing(name)).length;

describe('what hooks make', () => {
  let ofSuite, ofCheck, earlier, view, events;

  before(async () => {
    await needs('texture-frames');
    ofSuite = await android.MemoryFile.new('of-suite', 8);
    view = await android.TextureView.new(await fixture.activity());
    events = await android.listener('TextureView');
    await view.setSurfaceTextureListener(events);
    await (await fixture.stage()).show(view, SIZE.width, SIZE.height);
    await events.next('onSurfaceTextureAvailable');
    await expect(ofSuite.readBytes(await android.bytes(9), 0, 0, 9)).toThrowJava('RuntimeException');
    await attach('from before', 'text');
  });
  beforeEach(async () => {
    [earlier, ofCheck] = [ofCheck, await android.MemoryFile.new('of-check', 4)];
    await attach('from beforeEach', 'text');
  });
  afterEach(async () => expect(await ofCheck.length()).toBe(4));
  after(async () => {
    expect([await ofSuite.length(), await mapped('of-check')]).toEqual([8, 0]);
    await attach('from after', 'text');
    sample({ name: 'from.after', unit: 'ms', better: 'lower' }, 1);
  });

  const paintsTheView = async () => {
    await view.getSurfaceTexture();
    const canvas = await view.lockCanvas();
    await canvas.drawColor(RED);
    await view.unlockCanvasAndPost(canvas);
    await events.next('onSurfaceTextureUpdated');
    await expect(stageOnScreen(SIZE)).toMatchPicture(solid(RED));
  };

  it('H-1 passed: is there for the first check, which covers it', async () => {
    expect([await ofSuite.length(), await ofCheck.length()]).toEqual([8, 4]);
    await paintsTheView();
    const cover = await android.View.new(await fixture.activity());
    await cover.setBackgroundColor(0xff0000ff | 0);
    await (await fixture.stage()).show(cover, SIZE.width, SIZE.height);
  });

  describe('in an inner suite', () => {
    before(() => android.MemoryFile.new('of-inner', 1));
    it('H-2 passed: lasts as long as its own suite or check', async () => {
      expect(await Promise.all(['of-suite', 'of-inner', 'of-check'].map(mapped))).toEqual([1, 1, 1]);
      await expect(earlier.length()).rejects.toThrow(/handle has ended/);
      await paintsTheView();
    });
  });
});

describe('after that suite', () => {
  it('H-3 passed: nothing of it is left', async () => {
    expect(await mapped('of-')).toBe(0);
    await expect(stageOnScreen(SIZE)).toMatchPicture(solid(STAGE_COLOUR));
  });
});

describe('a tap in before', () => {
  before(() =>
    $('~draw-pattern')
      .click()
      .then(() => expect($('~status')).not.toHaveText('Ready')),
  );
  for (const id of ['H-4', 'H-5']) {
    it(`${id} passed: still shows`, async () => expect(await $('~status').getText()).not.toBe('Ready'));
  }
});

describe('a before that needs what the device lacks', () => {
  before(() => needs('ashmem'));
  after(() => needs('ashmem'));
  it('H-6 skipped: with that reason', () => expect(1).toBe(2));
});

describe('a matcher in a hook', () => {
  afterEach(() => expect(gridPicture(4, 4, 1, [RED])).toMatchPicture(gridPicture(4, 4, 1, [STAGE_COLOUR])));
  it('H-7 failed: with the difference attached', () => undefined);
});

describe('an afterEach that cannot tell', () => {
  afterEach(() => inconclusive('too noisy'));
  it('H-8 inconclusive: the first', () => undefined);
  it('H-9 inconclusive: and the second', () => undefined);
});

describe('a fixture that dies under a suite', () => {
  let file;
  before(async () => (file = await android.MemoryFile.new('n', 3)));

  it('H-10 passed: kills it', async () => {
    const memory = await android.SharedMemory.create('n', 16);
    expect(await outcomeOf((await memory.map(Prot.NONE, 0, 16)).get(0))).toBe('killed by SIGSEGV');
  });

  it('H-11 passed: has the hook run again', async () => expect(await file.length()).toBe(3));
});

describe('an object of an earlier process', () => {
  it('H-12 passed: is refused, and stands for no other', async () => {
    const bytes = await android.bytes(1);
    const old = await android.MemoryFile.new('n', 1);
    await device.restartFixture();
    await expect(old.length()).rejects.toThrow(/ended with the fixture's process/);
    const file = await android.MemoryFile.new('n', 1);
    for (let count = 0; count < 5; count++) await android.bytes(1);
    await expect(file.writeBytes(bytes, 0, 0, 1)).rejects.toThrow(/handle has ended/);
  });
});

describe('an after that fails when its suite has been cut in two', () => {
  let open = 0;
  before(() => android.bytes(1));
  after(() => expect(open).toBe(0));
  it('H-13 failed: left something open', () => device.restartFixture().then(() => void open++));
  it('H-14 passed: in a new session', () => undefined);
});

describe('a soft assertion in a hook', () => {
  beforeEach(() => void expect.soft(1).toBe(2));
  it('H-15 failed: by the hook', () => undefined);
});
