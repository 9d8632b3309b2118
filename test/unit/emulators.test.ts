import assert from 'node:assert/strict';
import { readdirSync, readFileSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { awaitBoot } from '../../src/devices/readiness/boot.js';
import { entriesOf, isFile } from '../../src/support/files.js';
import { freePort } from '../../src/support/ports.js';
import { waitUntil } from '../../src/support/wait.js';
import { useSdk } from '../support/connecting.js';
import { folderWith } from '../support/folders.js';
import { imageId, installPackage, write, writeAvd } from '../support/sdk/packages.js';

const emulatorsOf = (sdk) => sdk.processes().filter(({ command }) => /emulator\.js|crashpad/.test(command));

describe('--device api:LEVEL', () => {
  it('goes from bare tools to two copies of a snapshot, and does none of that twice', async (t) => {
    const sdk = await useSdk(t, { packages: [] });
    const logs = folderWith();
    const first = sdk.connect(['api:35:2'], { acceptLicences: true }, logs);
    const devices = await first.devices;
    const expected = ['emulator', 'emulator-sdk_phone64-api35-1080x1920-420dpi-softgpu', 'swiftshader', 'api:35'];
    for (const { kind, profile, gpu, choice } of devices) assert.deepEqual([kind, profile, gpu, choice], expected);
    assert.equal(new Set(devices.map(({ id }) => id)).size, 2);
    const steps = sdk.calls('\\w').map((call) => /-accel-check|--list|--install .*|create|-read-only|$/.exec(call)[0]);
    assert.deepEqual(steps, [
      ...['--install emulator', '-accel-check', '--list', `--install ${imageId(35)}`, 'create'],
      ...['', '-read-only', '-read-only'],
    ]);
    for (const { id } of devices) assert.match(readFileSync(join(logs, `${id}.log`), 'utf8'), /loaded snapshot/);

    const [beside] = await sdk.connect(['api:35']).devices;
    assert.equal(beside.profile, devices[0].profile);
    assert.ok(devices.every(({ id }) => id !== beside.id));
    assert.equal(sdk.calls('(sdk|avd)manager').length, 4);
    await first.teardown.run();
    assert.equal(entriesOf(join(sdk.cache, 'tmp')).length, 1, "only the third copy's disk is left");
  });

  it('makes one AVD for two runs at once, and another when the emulator changes', async (t) => {
    const sdk = await useSdk(t);
    const runs = [sdk.connect(['api:35']), sdk.connect(['api:35'])];
    await Promise.all(runs.map(({ devices }) => devices));
    assert.equal(sdk.calls('avdmanager').length, 1);
    assert.match(runs.flatMap(({ steps }) => steps).join(), /Waiting, as the AVD in .* is in use by process \d+/);
    for (const run of runs) await run.teardown.run();

    const [outdated] = entriesOf(join(sdk.cache, 'avd'));
    utimesSync(join(outdated, 'last-used'), 0, 0);
    installPackage(sdk.root, 'emulator', '37.1.2');
    await sdk.connect(['api:35']).devices;
    assert.equal(entriesOf(join(sdk.cache, 'avd')).length, 1);
    assert.notEqual(entriesOf(join(sdk.cache, 'avd'))[0], outdated);
  });

  for (const asks of [true, false]) {
    it(`accepts no licence unbidden, with an sdkmanager that ${asks ? 'asks' : 'would not ask'}`, async (t) => {
      const sdk = await useSdk(t, { packages: ['emulator'], asks });
      await assert.rejects(sdk.connect(['api:30']).devices, { name: 'InputError', message: /add --accept-licences/ });
      assert.equal(sdk.hasAccepted(), false);
    });
  }

  it('lists the levels on offer when there is no such image', async (t) => {
    const sdk = await useSdk(t);
    await assert.rejects(sdk.connect(['api:99']).devices, /no .* image for API 99. It lists: 24, 30, 35, 37\./);
  });

  it('fetches nothing on a machine without acceleration', async (t) => {
    const sdk = await useSdk(t, { packages: ['emulator'], noKvm: true });
    const { devices } = sdk.connect(['api:35'], { acceptLicences: true });
    await assert.rejects(devices, /cannot run here: \/dev\/kvm is not found\n.*--device host/);
    assert.deepEqual(sdk.calls('sdkmanager'), []);
  });
});

describe('the SDK tools', () => {
  it('make a working AVD from an image with a minor version, on a JDK whose version they misread', async (t) => {
    const sdk = await useSdk(t, { packages: ['emulator', imageId('36.1')], dotlessJdk: true });
    const [{ apiLevel }] = await sdk.connect(['api:36'], { bootLimit: 20 }).devices;
    assert.equal(apiLevel, 36);
    assert.deepEqual(sdk.calls('sdkmanager'), []);
    writeAvd(sdk.avdHome, 'Own', imageId('36.1'), 'android-0');
    await assert.rejects(sdk.connect(['avd:Own'], { bootLimit: 1 }).devices, /Set target=android-36.1 in .*Own.ini/);
  });

  it('fetch and create nothing that the disk has no room to boot', async (t) => {
    const sdk = await useSdk(t, { freeMib: 8000 });
    const fetching = sdk.connect(['api:30'], { acceptLicences: true, bootLimit: 20 });
    await assert.rejects(fetching.devices, /system image and an emulator's first boot.* 9\.8 GB.* 8\.3 GB free/);
    process.env.STAND_IN_FREE_MIB = '7372';
    await assert.rejects(sdk.connect(['api:35']).devices, /first boot.*Free some space.*DROIDPROOF_CACHE/s);
    assert.deepEqual(sdk.calls('(sdkmanager .*--install|avdmanager)'), []);
    process.env.STAND_IN_FREE_MIB = '7373';
    await sdk.connect(['api:35']).devices;
    process.env.STAND_IN_FREE_MIB = '1000';
    await sdk.connect(['api:35']).devices;
  });
});

describe('a snapshot', () => {
  const stampsOf = (sdk) =>
    entriesOf(join(sdk.cache, 'avd')).map((home) => readFileSync(join(home, 'last-used'), 'utf8'));

  it('that exits, or that the emulator refuses, costs no device, and the next run makes a new one', async (t) => {
    const sdk = await useSdk(t);
    const boot = async () => {
      const run = sdk.connect(['api:35']);
      await run.devices;
      await run.teardown.run();
      return [stampsOf(sdk), sdk.calls('avdmanager').length, sdk.calls('emulator .*-no-snapshot-load').length];
    };
    assert.deepEqual(await boot(), [['good'], 1, 0]);
    sdk.spoilSnapshots('exits');
    assert.deepEqual(await boot(), [['bad'], 1, 1]);
    assert.deepEqual(await boot(), [['good'], 2, 1]);
    sdk.spoilSnapshots('refused');
    assert.deepEqual(await boot(), [['bad'], 2, 1]);
  });

  it('is made only twice on a machine that can load none', async (t) => {
    const sdk = await useSdk(t, { loadsNoSnapshot: true });
    for (const verdict of ['bad', 'useless', 'useless']) {
      const run = sdk.connect(['api:35']);
      await run.devices;
      await run.teardown.run();
      assert.deepEqual(stampsOf(sdk), [verdict]);
    }
    assert.deepEqual([sdk.calls('avdmanager').length, sdk.calls('emulator .*-no-snapshot-load').length], [2, 1]);
  });

  it('is kept when one copy starts from it, though another fails', async (t) => {
    const sdk = await useSdk(t, { boots: [null, 'exits'] });
    await sdk.connect(['api:35:2']).devices;
    assert.deepEqual(stampsOf(sdk), ['good']);
  });

  it('has its shorter limit only until the copy is online, which may then be booting cold', async () => {
    const port = await freePort();
    const boot = (state) => {
      const server = { port, devices: async () => [{ serial: 'copy', state }] };
      return awaitBoot(server, 'copy', 300, new AbortController().signal, 0);
    };
    await assert.rejects(boot('offline'), /Gave up after 0 s/);
    await assert.rejects(boot('device'), /Gave up after 0.3 s/);
  });

  it("that hangs is given up early, and kept if it is the user's own", async (t) => {
    const sdk = await useSdk(t, { avds: ['A'] });
    const snapshot = join(sdk.avdHome, 'A.avd/snapshots/default_boot/snapshot.pb');
    const hardware = JSON.stringify(['swiftshader', null, null, join(sdk.avdHome, 'A.avd')]);
    write(snapshot, JSON.stringify({ hardware }));
    sdk.spoilSnapshots('hangs');
    const run = sdk.connect(['avd:A'], { bootLimit: 9 });
    assert.equal((await run.devices).length, 1);
    assert.match(run.notes.join(), /A did not start from its snapshot, so it is booting cold.* Gave up after 3 s/);
    assert.ok(isFile(snapshot));
  });

  it('is not called good when no copy has booted', async (t) => {
    const sdk = await useSdk(t, { boots: [null, 'exits', 'exits'] });
    await assert.rejects(sdk.connect(['api:35']).devices, /ended with exit code 1/);
    assert.deepEqual(stampsOf(sdk), ['bad']);
  });
});

describe('--device avd:NAME', () => {
  it("boots the user's AVD from wherever it is, with an older emulator's flags, and saves nothing in it", async (t) => {
    const sdk = await useSdk(t, { avds: ['Pixel_8'], boots: ['silent'] });
    installPackage(sdk.root, 'emulator', '33.1.24');
    const run = sdk.connect(['avd:Pixel_8']);
    const [{ gpu, choice }] = await run.devices;
    assert.deepEqual([gpu, choice], ['swiftshader_indirect', 'avd:Pixel_8']);
    await run.teardown.run();
    assert.ok(!readdirSync(join(sdk.avdHome, 'Pixel_8.avd')).includes('snapshots'));
    await assert.rejects(sdk.connect(['avd:Pixel_9']).devices, /"Pixel_9" does not exist. Found: Pixel_8\./);
  });

  it('says what to do when it is already running, and leaves it so', async (t) => {
    const sdk = await useSdk(t, { avds: ['Pixel_8'] });
    const [users] = await sdk.runByHand(['device'], []);
    await assert.rejects(sdk.connect(['avd:Pixel_8']).devices, /already running, and not read-only.*give its serial/);
    assert.ok(users.isAlive());
  });
});

describe('an emulator that does not boot', () => {
  it('is left out with its stage and its log, and the run goes on with the copy that does', async (t) => {
    const sdk = await useSdk(t, { avds: ['A'], boots: ['hangs', 'no-services', 'unauthorized'] });
    const run = sdk.connect(['avd:A:4'], { bootLimit: 6 });
    assert.equal((await run.devices).length, 1);
    assert.equal(run.notes.length, 3);
    for (const note of run.notes) assert.match(note, /^Going on with 1 of 4 devices. Gave up after 6 s.*Cold boot/s);
    assert.match(run.notes.join(), /to finish booting. sys.boot_completed is not 1/);
    assert.match(run.notes.join(), /to start its services. Missing: activity, window/);
    assert.match(run.notes.join(), /to come online in adb. emulator-\d+ is unauthorized/);
    if (process.platform === 'linux') assert.equal(emulatorsOf(sdk).length, 2, 'one emulator and its helper');
  });

  it('fails the run at once if it exits and nothing else can stand in for it', { timeout: 60_000 }, async (t) => {
    const sdk = await useSdk(t, { avds: ['A', 'B'], boots: ['exits'] });
    await assert.rejects(
      sdk.connect(['avd:A', 'avd:B']).devices,
      /did not come online in adb. The emulator ended with exit code 1.*Not enough space/s,
    );
  });
});

describe('set-up that goes on after teardown has begun', () => {
  for (const call of ['emulator -accel-check', 'avdmanager', 'emulator -avd']) {
    it(`starts nothing more after "${call}"`, async (t) => {
      const sdk = await useSdk(t, { boots: ['hangs'] });
      const run = sdk.connect(['api:35:2']);
      const ended = assert.rejects(run.devices);
      await waitUntil(60_000, call, () => sdk.calls(call).length > 0);
      await run.teardown.run();
      await ended;
      assert.deepEqual(sdk.processes(), []);
      assert.deepEqual(sdk.calls('emulator .*-read-only'), []);
    });
  }
});
