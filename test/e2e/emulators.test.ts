import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { holderOfDevice } from '../../src/devices/fleet/leases.js';
import { waitUntil } from '../../src/support/wait.js';
import { useSdk } from '../support/connecting.js';
import { droidproof, leftoversOf, newRunFolder, runSpecs, startDroidproof } from '../support/processes.js';
import { imageId } from '../support/sdk/packages.js';
import { standInSdk } from '../support/stand-in-sdk.js';
import { withHostDevice, withSignals } from '../support/systems.js';

describe('droidproof run --device api:37:2', withHostDevice, () => {
  it('installs, creates and boots, shares the specs between the copies, and leaves nothing', async () => {
    const { env, calls } = await standInSdk({ packages: ['emulator'], hostDevices: true });
    const args = ['--device', 'api:37:2', '--accept-licences', '--gpu', 'swangle', '--spec', 'specs/memory-file'];
    const { code, stdout, stderr, run, leftovers } = await runSpecs([...args, '--grep', 'MF-(01|11)'], { env });
    assert.equal(code, 0, stdout + stderr);
    assert.equal(calls(`sdkmanager .*${imageId('37.0', 'google_apis_ps16k')}`).length, 1);
    assert.equal(run.devices.length, 2);
    for (const { id, kind, gpu, choice } of run.devices) {
      assert.match(id, /^emulator-\d+$/);
      assert.deepEqual([kind, gpu, choice], ['host', 'swangle', 'api:37']);
    }
    assert.deepEqual(
      run.checks.map(({ status }) => status),
      ['passed', 'passed'],
    );
    assert.deepEqual(leftovers, []);
  });
});

describe('a command that is stopped while its emulators boot', () => {
  for (const [signal, [name, ...args]] of [
    ['SIGINT', ['run', '--device', 'avd:A:2', '--spec', 'test/specs/endless.spec.ts']],
    ['SIGKILL', ['measure', 'com.example', '--device', 'avd:A', '--', 'true']],
  ]) {
    it(
      `by ${signal} leaves no process and no lease, and the user's own emulator stays`,
      signal === 'SIGINT' ? withSignals : {},
      async (t) => {
        const sdk = await useSdk(t, { avds: ['A'], boots: [null, 'hangs', 'hangs'] });
        const [users] = await sdk.runByHand(['device']);
        const started = startDroidproof([name, '--out', newRunFolder(), ...args], { env: sdk.env });
        const launches = () => sdk.calls('emulator -avd').slice(1);
        await waitUntil(120_000, 'a launch', () => launches().length > 0);
        const serial = `emulator-${/-port (\d+)/.exec(launches()[0])[1]}`;
        assert.match(await holderOfDevice(serial), new RegExp(`process ${started.child.pid} `));
        const hasHelper = () => started.descendants().some(({ command }) => command.includes('crashpad_handler'));
        if (process.platform === 'linux') await waitUntil(20_000, 'a helper', hasHelper);

        started.child.kill(signal);
        assert.equal((await started.ended).code, signal === 'SIGINT' ? 130 : null);
        assert.deepEqual(signal === 'SIGINT' ? started.descendants() : await leftoversOf(started), []);
        assert.equal(await holderOfDevice(serial), undefined);
        assert.ok(users.isAlive());
      },
    );
  }
});

describe('droidproof doctor', () => {
  it('passes a machine that lacks only acceleration, and says how to get it', async () => {
    const { env } = await standInSdk({ noKvm: true });
    const { code, stdout } = await droidproof(['doctor', '--json'], { env });
    const { canRun, canStartEmulators, checks } = JSON.parse(stdout);
    assert.deepEqual([code, canRun, canStartEmulators], [0, true, false]);
    const [problem, ...others] = checks.filter(({ ok }) => !ok);
    assert.deepEqual([problem.name, problem.found, others], ['Acceleration', '/dev/kvm is not found', []]);
    assert.ok(problem.remedy);
  });

  it('exits with 3 when nothing could run', async () => {
    const { env } = await standInSdk({ freeMib: 5000 });
    const { code, stdout } = await droidproof(['doctor'], { env: { ...env, ANDROID_ADB_SERVER_PORT: 'x' } });
    assert.equal(code, 3);
    assert.match(stdout, /✗ adb server +ANDROID_ADB_SERVER_PORT is "x".*✓ System images +API 35/s);
    assert.match(stdout, /✗ Disk space .*first boot.* 5\.2 GB free/);
  });
});
