import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { AndroidUiautomator2Driver } from 'appium-uiautomator2-driver';
import { ADB } from '../../node_modules/appium-uiautomator2-driver/node_modules/appium-adb/build/lib/index.js';
import { FIXTURE_PACKAGE } from '../../src/devices/fixture-app.js';
import { dumpsys } from '../../src/devices/host/shell/dumpsys.js';
import { startCurrent } from '../../src/devices/remote/appium-link.js';
import { RemoteFixture } from '../../src/devices/remote/remote-fixture.js';

async function actionsFor(running) {
  const actions = [];
  const fixture = {
    describe: async () => running,
    isInstalled: async () => true,
    launch: async () => (actions.push('launch'), { version: 'current', isOnScreen: true }),
  };
  await startCurrent(fixture, 'current', async () => void actions.push('install'));
  return actions;
}

describe('the fixture on a farm', () => {
  it('is used as it is when it is on the screen', async () => {
    assert.deepEqual(await actionsFor({ version: 'current', isOnScreen: true }), []);
  });

  it('is started afresh when another app covers it, or it is not running', async () => {
    assert.deepEqual(await actionsFor({ version: 'current', isOnScreen: false }), ['launch']);
    assert.deepEqual(await actionsFor(undefined), ['launch']);
  });

  it("is allowed to listen by Appium's own driver, and goes on without if the farm refuses", async () => {
    const commands = [];
    const adb = Object.assign(new ADB(), { shell: async (words) => void commands.push(words.join(' ')) });
    const driver = Object.assign(new AndroidUiautomator2Driver(), { adb });
    const fixtureWith = (executeScript) => new RemoteFixture({ executeScript }, 'a farm');
    await fixtureWith((script, args) => driver.execute(script, args)).grantListening();
    assert.deepEqual(commands, [`pm grant ${FIXTURE_PACKAGE} android.permission.RECORD_AUDIO ;`]);
    await assert.doesNotReject(fixtureWith(() => Promise.reject(new Error('Not allowed'))).grantListening());
  });

  it("is force-stopped by Appium's own driver, which leaves its task alone", async () => {
    const system = { apps: { processes: new Map([[FIXTURE_PACKAGE, { name: FIXTURE_PACKAGE, pid: 7 }]]) } };
    const commands = [];
    const shell = async (words) => {
      let output = '';
      if (words[0] === 'dumpsys') await dumpsys(words.slice(1), { system, out: (text) => void (output += text) });
      else commands.push(words.join(' '));
      return output;
    };
    const driver = Object.assign(new AndroidUiautomator2Driver(), { adb: Object.assign(new ADB(), { shell }) });
    await new RemoteFixture({ executeScript: (script, args) => driver.execute(script, args) }, 'a farm').stop();
    assert.deepEqual(commands, [`am force-stop ${FIXTURE_PACKAGE}`]);
  });
});
