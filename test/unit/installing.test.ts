import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { installUnlessCurrent } from '../../src/devices/adb/packages.js';
import { driverVersionFor } from '../../src/devices/appium/driver.js';

const apk = (packageName) => ({ file: `${packageName}.apk`, packageName, versionCode: '2', versionName: '2.0' });

/** A device with those versions installed, whose package manager gives those answers in turn. */
function deviceWith(installed, answers = []) {
  const actions = [];
  const answer = ([program, verb, ...rest]) => {
    const name = rest.at(-1);
    if (program === 'pm') actions.push(`${verb} ${name.replace(/.*\/|\.apk/g, '')}`);
    if (program === 'dumpsys' && installed[name]) {
      return `Packages:\n  Package [${name}] (1a2b):\n    versionCode=${installed[name]} minSdk=26\n    versionName=${installed[name]}.0\r\n`;
    }
    return verb === 'install' ? (answers.shift() ?? 'Success') : '';
  };
  const run = async (words) => ({ code: 0, stdout: Buffer.from(answer(words)), stderr: '' });
  return { serial: 'emulator-5554', actions, run, shell: async (words) => answer(words), push: async () => undefined };
}

describe('installing', () => {
  it('is skipped when every app is current', async () => {
    const device = deviceWith({ server: 2, 'server.test': 2 });
    await installUnlessCurrent(device, [apk('server'), apk('server.test')]);
    assert.deepEqual(device.actions, []);
  });

  for (const [state, installed] of Object.entries({
    absent: { server: 2 },
    outdated: { server: 1, 'server.test': 2 },
  })) {
    it(`takes the whole group when one app is ${state}`, async () => {
      const device = deviceWith(installed);
      await installUnlessCurrent(device, [apk('server'), apk('server.test')]);
      assert.deepEqual(device.actions, ['install server', 'install server.test']);
    });
  }

  it('keeps another version of an app when any will do, and installs it only when absent', async () => {
    const [having, lacking] = [deviceWith({ settings: 1 }), deviceWith({})];
    for (const device of [having, lacking]) {
      await installUnlessCurrent(device, [{ ...apk('settings'), anyVersionWillDo: true }]);
    }
    assert.deepEqual([having.actions, lacking.actions], [[], ['install settings']]);
  });

  const IN_THE_WAY = ['UPDATE_INCOMPATIBLE: signatures do not match', 'VERSION_DOWNGRADE'];
  for (const failure of IN_THE_WAY.map((code) => `Failure [INSTALL_FAILED_${code}]`)) {
    it(`removes our own app once for ${failure}`, async () => {
      const ours = 'dev.droidproof.fixture';
      const device = deviceWith({ [ours]: 1 }, [failure, failure]);
      await assert.rejects(installUnlessCurrent(device, [apk(ours)]), /Another copy is in the way/);
      assert.deepEqual(device.actions, [`install ${ours}`, `uninstall ${ours}`, `install ${ours}`]);
      await installUnlessCurrent(deviceWith({ [ours]: 1 }, [failure]), [apk(ours)]);
    });

    it(`leaves anyone else's app alone for ${failure}`, async () => {
      const device = deviceWith({ 'io.appium.settings': 3 }, [failure]);
      await assert.rejects(
        installUnlessCurrent(device, [apk('io.appium.settings')]),
        /adb -s emulator-5554 uninstall io.appium.settings/,
      );
      assert.deepEqual(device.actions, ['install io.appium.settings']);
    });
  }

  it('goes without permissions where the shell may not grant them', async () => {
    const refusal =
      'java.lang.SecurityException: You need the android.permission.INSTALL_GRANT_RUNTIME_PERMISSIONS permission';
    const device = deviceWith({}, [refusal]);
    const [run, grants] = [device.run, []];
    device.run = (words) => (words[1] === 'install' && grants.push(words.includes('-g')), run(words));
    await installUnlessCurrent(device, [apk('a')]);
    assert.deepEqual(grants, [true, false]);
  });

  it('tells the other failures apart, and retries none of them', async () => {
    for (const [answer, remedy] of Object.entries({
      'Failure [INSTALL_FAILED_INSUFFICIENT_STORAGE]': /Free some space/,
      'java.io.IOException: Requested internal only, but not enough space': /Free some space/,
      'Failure [INSTALL_FAILED_USER_RESTRICTED: Install canceled by user]': /Allow installs over USB/,
      'Failure [INSTALL_FAILED_VERIFICATION_FAILURE]': /Verify apps over USB/,
      'Failure [INSTALL_FAILED_OLDER_SDK]': /API level/,
      'Failure [INSTALL_FAILED_NO_MATCHING_ABIS]': /processor/,
      'Failure [INSTALL_FAILED_CONFLICTING_PROVIDER]': /Another app/,
      'Failure [INSTALL_PARSE_FAILED_NO_CERTIFICATES]': /damaged/,
      "cmd: Can't find service: package": /system server/,
    })) {
      const device = deviceWith({}, [answer]);
      await assert.rejects(installUnlessCurrent(device, [apk('dev.droidproof.fixture')]), remedy);
      assert.deepEqual(device.actions, ['install dev.droidproof.fixture']);
    }
  });

  it('uses the older Appium driver on API 24 and 25 alone', () => {
    assert.deepEqual([24, 25, 26, 37].map(driverVersionFor), ['older', 'older', 'current', 'current']);
  });
});
