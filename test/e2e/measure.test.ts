import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { droidproof, newRunFolder, readRunFolder, startDroidproof } from '../support/processes.js';

async function measure(packageName, script, ...more) {
  const folder = newRunFolder();
  const flags = ['--device', 'host', '--out', folder, '--json', ...more];
  const started = startDroidproof(['measure', packageName, ...flags, '--', process.execPath, '-e', script]);
  return { ...(await started.ended), ...readRunFolder(folder), leftovers: started.descendants() };
}

describe('droidproof measure', () => {
  it('records the frames that an app draws in each repeat of a command that drives it', async () => {
    const drive = `console.log(child_process.execSync('adb shell input tap 540 2330') + 'tapped');
      const drawn = () => /rendered: (\\d+)/.exec(child_process.execSync('adb shell dumpsys gfxinfo'))[1];
      const before = Number(drawn());
      const timer = setInterval(() => drawn() > before + 130 && clearInterval(timer), 250);
      setTimeout(() => process.exit(1), 20_000).unref();`;
    const { code, stdout, stderr, run, folder, leftovers } = await measure(
      'dev.droidproof.fixture',
      drive,
      '--iterations',
      '2',
    );
    assert.deepEqual([code, JSON.parse(stdout), leftovers], [0, run, []]);
    assert.match(stderr, /tapped/);
    for (const repeat of [0, 1]) {
      const sample = (name) => run.metrics.find((metric) => metric.name === name).samples[repeat];
      assert.ok(sample('app.renderedFrames') > 120 && sample('app.worstFrame') >= sample('app.frameP50'));
    }
    assert.deepEqual([run.checks[0].attachments.length, run.checks[0].attempts], [6, undefined]);
    assert.ok(existsSync(join(folder, 'junit.xml')) && existsSync(join(folder, 'allure-report/index.html')));
  });

  it('measures nothing of an app that is not running', async () => {
    const { code, run } = await measure('com.example.absent', '0');
    assert.deepEqual([code, run.checks[0].status, run.metrics], [3, 'broken', []]);
    assert.match(run.checks[0].reason, /not measured: the device has no such process/);
  });

  it('refuses a bad package name, several devices and a missing command', async () => {
    for (const args of [['a b', '--', 'true'], ['a.b', '--device', 'host:2', '--', 'true'], ['a.b']]) {
      assert.equal((await droidproof(['measure', ...args])).code, 2);
    }
  });
});
