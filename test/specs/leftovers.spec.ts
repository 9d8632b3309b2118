import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import {
  android,
  attach,
  device,
  fixture,
  gridPicture,
  inconclusive,
  letPass,
  observe,
  poll,
  probes,
  sample,
  skip,
} from 'droidproof';

// Each check's title starts with the status that it must end with.
const picture = gridPicture(4, 4, 2, [0xffff0000, 0xff0000ff]);

/** Lets a later check choose the moment at which an earlier one's leftover goes on. */
function cue() {
  let give;
  const given = new Promise((resolve) => (give = resolve));
  return { given, give: () => (give(), new Promise((resolve) => setTimeout(resolve, 50))) };
}

describe('a check that overruns', () => {
  const { given, give } = cue();
  let shared, outcomes;
  before(async () => (shared = await android.MemoryFile.new('n', 1)));

  it('L-1 failed: and then reaches for everything', async function () {
    const bytes = await android.bytes([7]);
    this.timeout(50);
    await given;
    const attempts = [
      () => shared.writeBytes(bytes, 0, 0, 1),
      () => android.MemoryFile.new('leftover', 1),
      () => browser.getSettings(),
      () => sample({ name: 'leftover', unit: 'ms', better: 'lower' }, 1),
      () => observe('leftover', 1, 1),
      () => attach('leftover', picture),
      () => expect(picture).toMatchPicture(picture),
      () => expect.soft(1).toBe(2),
      () => skip('leftover'),
      () => inconclusive('leftover'),
      () => this.skip(),
    ];
    this.timeout(1);
    outcomes = Promise.allSettled(attempts.map(async (attempt) => attempt()));
  });

  it('L-2 passed: untouched', async () => {
    await give();
    expect(new Set((await outcomes).map(({ status }) => status))).toEqual(new Set(['rejected']));
    expect(await probes.Mappings.containing('leftover')).toEqual([]);
  });
});

describe('dropped work', () => {
  const [rejection, call] = [cue(), cue()];

  it('L-3 failed: rejects during the next check', () => {
    void rejection.given.then(() => Promise.reject(new Error('dropped')));
  });

  it('L-4 failed: calls Java during the next check', () => void call.given.then(() => fixture.stage()));

  it('L-5 passed: untouched', () => Promise.all([rejection.give(), call.give()]));

  it('L-6 failed: a Java call that throws', () => void android.MemoryFile.new('n', -1));

  it('L-7 failed: a wait for an event', async () => void (await android.listener('Announcer')).next('onFailed'));

  it('L-8 passed: a rejection that is looked at later', async () => {
    const call = android.MemoryFile.new('n', -1);
    await new Promise((resolve) => setTimeout(resolve, 300));
    await expect(call).toThrowJava('IllegalArgumentException');
  });
});

describe('matchers', () => {
  it('L-9 failed: not awaited, although it has passed by the end', async () => {
    void expect(picture).toMatchPicture(picture);
    await new Promise((resolve) => setTimeout(resolve, 300));
  });

  it('L-10 passed: awaited later, together, returned or chained', async () => {
    const held = expect(picture).toMatchPicture(picture);
    await Promise.all([expect(picture).toMatchPicture(picture), expect.soft(picture).toMatchPicture(picture)]);
    await new Promise((resolve, reject) => expect(picture).toMatchPicture(picture).then(resolve).catch(reject));
    await held;
    return expect(picture).toMatchPicture(picture);
  });

  it('L-11 failed: a soft one', () => void expect.soft(1).toBe(2));

  it('L-15 failed: a soft one, and then a skip', async () => {
    expect.soft(1).toBe(2);
    skip('too late');
  });

  it('L-16 failed: a soft one that is not awaited', () => void expect.soft(picture).toMatchPicture(picture));

  it('L-17 failed: one of WebdriverIO’s that is not awaited', () => void expect($('~absent')).toBeDisplayed());
});

describe('tries', () => {
  let tries = 0;
  it('L-12 passed: on Mocha’s second', async function () {
    this.retries(1);
    await attach('try', String(tries));
    expect(++tries % 2).toBe(0);
  });

  it('L-13 passed: on WebdriverIO’s third', function () {
    expect(this.wdioRetries).toBe(2);
  }, 2);
});

describe('a crash that no call runs into', () => {
  it('L-18 failed: all the same', async () => {
    const pid = await device.pid();
    // This parent calls its listener, which is null, when it is drawn.
    const frame = await probes.WatchedFrame.new(await android.TextureView.new(await fixture.activity()), null);
    await frame.removeAllViews();
    await (await fixture.stage()).show(frame, 10, 10);
    const isAlive = () => existsSync(`/proc/${pid}`);
    await poll(isAlive, (is) => !is, 30_000);
    await letPass(1000);
  });
});

describe('the last checks of a worker', () => {
  it('L-19 failed: throws when its child process ends', () => {
    execFile(process.execPath, ['-e', 'setTimeout(() => {}, 700)'], () => expect('late').toBe('in time'));
  });

  it('L-14 failed: throws when all is over', () => {
    setTimeout(() => expect('late').toBe('in time'), 500);
  });
});
