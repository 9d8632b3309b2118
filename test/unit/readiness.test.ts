import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { parseWindows } from '../../src/devices/adb/windows.js';
import { launchFixture } from '../../src/devices/fixture-app.js';
import { awaitFixtureOnScreen } from '../../src/devices/readiness/fixture-readiness.js';
import { saveHiddenApiPolicy, useDefaultHiddenApiPolicy } from '../../src/devices/readiness/hidden-api-policy.js';
import { identify, separateBuilds } from '../../src/devices/profile.js';
import { dismissSystemDialogs } from '../../src/devices/readiness/system-dialogs.js';
import { recordingSetUp } from '../support/connecting.js';
import { fc } from '../support/property.js';
import { Machine } from '../support/sdk/machine.js';

const SYSTEM_UI_ANR = 'Application Not Responding: com.android.systemui';
const OWN_ANR = 'Application Not Responding: dev.droidproof.fixture';
const [FIXTURE] = new Machine().windows;

const behind = (titles, state) => new Machine({ windows: [FIXTURE, ...titles], ...state });

describe('system dialogs', () => {
  for (const apiLevel of [30, 35]) {
    it(`of System UI are dismissed and noted on API ${apiLevel}`, async () => {
      const [machine, setUp] = [behind([SYSTEM_UI_ANR], { apiLevel }), recordingSetUp()];
      await awaitFixtureOnScreen(machine, setUp);
      assert.deepEqual(machine.windows, [FIXTURE]);
      assert.deepEqual(setUp.notes, [
        'Dismissed the dialog saying that com.android.systemui is not responding on emulator-5554.',
      ]);
    });
  }

  it('of a crash are told from those of an ANR', async () => {
    assert.deepEqual(await dismissSystemDialogs(behind(['Application Error: com.android.phone'])), [
      'the dialog saying that com.android.phone has stopped',
    ]);
  });

  it('of the fixture are not blamed on the environment, and do not get it killed', async () => {
    for (const title of [OWN_ANR, `${OWN_ANR}:peer`]) {
      const machine = behind([title]);
      assert.deepEqual(await dismissSystemDialogs(machine), []);
      assert.deepEqual(machine.pressed, ['Wait']);
    }
    assert.deepEqual(await dismissSystemDialogs(behind(['Application Error: dev.droidproof.fixture'])), []);
  });

  it('of long ago are ignored, though the dump still shows them', async () => {
    assert.match(new Machine().dumpWindows(), /Not Responding/);
    assert.deepEqual(await dismissSystemDialogs(new Machine()), []);
  });

  it('are found by any title, whatever the line ending', () => {
    fc.assert(
      fc.property(fc.string(), fc.constantFrom('\n', '\r\n', '\r\r\n'), (title, ending) => {
        const dump = behind([title]).dumpWindows().replaceAll('\n', ending);
        assert.deepEqual(parseWindows(dump), { focused: [title], isLocked: false });
      }),
    );
  });
});

describe('a device with the fixture launched', () => {
  for (const apiLevel of [35, 37]) {
    it(`is unlocked if a swipe would do it, on API ${apiLevel}`, async () => {
      const machine = new Machine({ apiLevel, lock: 'swipe' });
      await awaitFixtureOnScreen(machine, recordingSetUp());
      assert.equal(machine.lock, undefined);
    });
  }

  it('is not ready while anything is in the way, and the error says what', async () => {
    for (const [machine, why] of [
      [new Machine({ lock: 'pin' }), /screen is locked/],
      [new Machine({ frames: 0 }), /drawn no frame/],
      [new Machine({ windows: [] }), /no window has the focus/],
      [behind(['com.setup/.Wizard'], { insistent: 'com.setup/.Wizard' }), /"com.setup\/.Wizard" is in front/],
      [behind([OWN_ANR]), /the fixture itself has hung/],
    ]) {
      await assert.rejects(awaitFixtureOnScreen(machine, recordingSetUp(), 0), why);
    }
  });
});

describe('a device that has only just booted', () => {
  const states = {
    "has not unlocked its user's storage": { lockedAnswers: 2 },
    'misses the first request to unlock, and ignores any under an app': {
      apiLevel: 24,
      lock: 'swipe',
      missedDismissals: 1,
    },
  };
  for (const [title, state] of Object.entries(states)) {
    it(`gets ready though it ${title}`, async () => {
      const machine = new Machine({ windows: [], ...state });
      await launchFixture(machine);
      await awaitFixtureOnScreen(machine, recordingSetUp(), 0);
      assert.deepEqual([machine.windows, machine.lock], [[FIXTURE], undefined]);
    });
  }

  it('gets the fixture back in front of a launcher that starts late, and is woken if it sleeps', async () => {
    for (const machine of [behind(['com.launcher/.Home']), new Machine({ isAsleep: true })]) {
      await awaitFixtureOnScreen(machine, recordingSetUp(), 5000);
      assert.deepEqual(parseWindows(machine.dumpWindows()).focused, [FIXTURE]);
    }
  });

  for (const apiLevel of [24, 35]) {
    it(`is not judged by a dump that was cut short, on API ${apiLevel}`, async () => {
      assert.deepEqual(await dismissSystemDialogs(new Machine({ apiLevel, slowDumps: 1 })), []);
      assert.match((await identify(new Machine({ apiLevel, slowDumps: 2 }))).profile, /-softgpu$/);
      await assert.rejects(identify(new Machine({ apiLevel, slowDumps: 9 })), /too busy .*dumpsys SurfaceFlinger/);
    });
  }
});

describe("the user's hidden-API policy", () => {
  for (const own of [{}, { hidden_api_policy: '1', hidden_api_policy_p_apps: '0' }]) {
    it(`is put back to ${JSON.stringify(own)}, by the next run if one is killed`, async () => {
      const machine = new Machine({ settings: new Map(Object.entries({ ...own, other: 'a=b' })) });
      await saveHiddenApiPolicy(machine);
      await useDefaultHiddenApiPolicy(machine);
      assert.equal(machine.settings.has('hidden_api_policy'), false);
      machine.settings.set('hidden_api_policy_pre_p_apps', '1');
      const putBack = await saveHiddenApiPolicy(machine);
      await putBack();
      assert.deepEqual(Object.fromEntries(machine.settings), { ...own, other: 'a=b' });
    });
  }
});

describe('a profile', () => {
  const profileOf = async (state) => (await identify(new Machine(state))).profile;

  it('is the same on another port, and differs with the level, the screen or the graphics', async () => {
    assert.equal(await profileOf({ serial: 'emulator-5600' }), await profileOf({}));
    const size = 'Physical size: 1080x1920\r\nOverride size: 720x1280';
    const profiles = await Promise.all([{}, { apiLevel: 30 }, { size }, { gpu: 'host' }].map(profileOf));
    assert.equal(new Set(profiles).size, 4);
    assert.match(profiles[2], /-720x1280-/);
  });

  it('tells builds apart only when one run has several', () => {
    const profiles = (...builds) =>
      separateBuilds(builds.map((fingerprint) => ({ profile: 'p', fingerprint }))).map(({ profile }) => profile);
    assert.deepEqual(profiles('a', 'a'), ['p', 'p']);
    const [a, b, again] = profiles('a', 'b', 'a');
    assert.ok(a === again && a !== b);
  });
});
