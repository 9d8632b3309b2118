import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { gridPicture } from '../../src/measure/pictures/picture.js';
import { RunningCheck } from '../../src/run/worker/running-check.js';
import { setCurrentCheck } from '../../src/spec/check.js';
import { measureFrames } from '../../src/spec/frames.js';
import { matchers } from '../../src/spec/matchers.js';
import { OwnAppService } from '../../src/wdio.js';
import { withUniqueIds } from '../../src/wdio/own-app/run.js';
import { SessionDevice } from '../../src/wdio/own-app/session-device.js';
import { folderWith } from '../support/folders.js';
import { dump, frameAt } from '../support/gfxinfo.js';

const PIXEL = {
  deviceModel: 'Pixel 8 (5G)',
  deviceApiLevel: 34,
  deviceScreenSize: '1080x2400',
  deviceScreenDensity: 420,
};

/** Begins a test in a session on another machine, whose shell is reached through Appium. */
function beginTest(session) {
  const device = new SessionDevice({ capabilities: PIXEL, options: { hostname: 'farm.invalid' }, ...session });
  setCurrentCheck(new RunningCheck({ id: 'scrolls', attempt: 1 }, device, { runFolder: folderWith() }, assert.fail));
}

/** The app has drawn one slow frame before the steps, which draw a frame for each of those delays. */
function measured(extraMs) {
  const frames = [frameAt(0, { extraMs: 900 })];
  beginTest({ executeScript: async () => dump(frames) });
  return measureFrames('com.example', () => {
    frames.push(...extraMs.map((ms, index) => frameAt(100 * (index + 1), { extraMs: ms })));
  });
}

function judge(frames, budget, isNot = false) {
  const { pass, message } = matchers.toMeetFrameBudget.call({ isNot }, frames, budget);
  return { holds: pass !== isNot, message: message() };
}

describe('a frame budget', () => {
  it('judges the frames of the steps alone, and names each limit that they exceed', async () => {
    const frames = await measured([0, 0, 0, 91]);
    assert.equal(judge(frames, { jankyPercent: 25, worstMs: 100, p50Ms: 9 }).holds, true);
    assert.deepEqual(judge(frames, { jankyPercent: 24, worstMs: 99, p50Ms: 9 }), {
      holds: false,
      message:
        'Expected 4 frames to meet the budget, but jankyPercent is 25 (at most 24), worstMs is 100 (at most 99).',
    });
  });

  it('is never met by no frames, even under not', async () => {
    const frames = await measured([]);
    for (const isNot of [false, true]) assert.equal(judge(frames, { worstMs: 1e9 }, isNot).holds, false);
    assert.match(judge(frames, { jankyPercent: 100 }).message, /not measured: it drew no frames/);
  });

  it('takes the counters, but not the times, when many frames were in no dump', async () => {
    const frames = await measured(Array(200).fill(0));
    assert.equal(judge(frames, { jankyPercent: 0 }).holds, true);
    assert.match(judge(frames, { p95Ms: 1e9 }).message, /No dump showed 80 of the 200 frames/);
  });

  it('must have a limit, spelt right', async () => {
    const frames = await measured([0]);
    for (const budget of [{}, undefined, { worstMs: NaN }, { worstMs: undefined }]) {
      assert.throws(() => judge(frames, budget), /needs a number/);
    }
    assert.throws(() => judge(frames, { p95: 1 }), /Did you mean "p95Ms"/);
    assert.throws(() => judge(Promise.resolve(frames), { p95Ms: 1 }), /what measureFrames gives/);
  });
});

describe('OwnAppService', () => {
  it("quotes for the device's shell, and says what to allow when Appium refuses", async () => {
    const sent = [];
    beginTest({ executeScript: (...call) => Promise.reject(new Error(`refusal ${sent.push(call)}`)) });
    await assert.rejects(measureFrames('a; b', assert.fail), /refusal 1\n.*uiautomator2:adb_shell/);
    assert.deepEqual(sent, [['mobile: shell', [{ command: 'dumpsys', args: ['gfxinfo', "'a; b'", 'framestats'] }]]]);
  });

  it('refuses to compare what is no picture', async () => {
    const picture = gridPicture(4, 4, 2, [0xffff0000, 0xff0000ff]);
    await assert.rejects(matchers.toMatchPicture.call({}, 'text', picture), /takes browser, one element/);
  });

  it('tells apart the same title in two files, and two copies on one profile, but not two tries of one', () => {
    const idsOf = (...tries) => {
      const results = tries.map(([file, copy = '0 0', profile = 'p']) => ({
        check: { id: 'opens', suite: [], file },
        copy,
        device: { profile },
      }));
      return withUniqueIds(results).map(({ check }) => check.id);
    };
    assert.deepEqual(idsOf(['a.js'], ['b.js'], ['b.js']), ['opens (a.js)', 'opens (b.js)', 'opens (b.js)']);
    assert.deepEqual(idsOf(['a.js', '0 1'], ['a.js'], ['a.js', '1 0', 'q']), ['opens #2', 'opens', 'opens']);
    assert.deepEqual(idsOf(['a.js'], ['b.js', '1 0'], ['b.js', '2 0']), [
      'opens (a.js)',
      'opens (b.js)',
      'opens (b.js) #2',
    ]);
  });

  it('stops the run for a misspelt option or another framework', async () => {
    const name = 'SevereServiceError';
    await assert.rejects(new OwnAppService({ Out: 'a' }).onPrepare({}), { name, message: /Did you mean "out"/ });
    await assert.rejects(new OwnAppService().onPrepare({ framework: 'jasmine' }), { name, message: /needs Mocha/ });
  });
});
