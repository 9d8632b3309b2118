import assert from 'node:assert/strict';
import { after, before, describe, it } from 'node:test';
import { AdbServer } from '../../src/devices/adb/server.js';
import { leaseKeptHost } from '../../src/devices/fleet/kept-host.js';
import { plainProgress as progress } from '../../src/support/progress.js';
import { Teardown } from '../../src/support/teardown.js';
import { provideAdb } from '../../src/toolchain/adb-program.js';
import { startHost } from '../support/host.js';
import { adbPort, runSpecs } from '../support/processes.js';

describe('a kept host of API 26', () => {
  let host;
  before(async () => (host = await startHost(['--device', 'host-api26'])));
  after(() => host.stop());

  it('is taken only by a run that wants its level', async () => {
    process.env.ANDROID_ADB_SERVER_PORT = String(adbPort);
    const teardown = new Teardown();
    const server = await AdbServer.open(await provideAdb(progress), { discover: false });
    teardown.add(() => server.close());
    try {
      assert.deepEqual(await leaseKeptHost(37, server, { progress, teardown }), []);
      assert.deepEqual(await leaseKeptHost(26, server, { progress, teardown }), [host.serial]);
    } finally {
      await teardown.run();
    }
  });

  it('hides SharedMemory from an app, though the class is on its class path', async () => {
    const { code, run, stdout } = await runSpecs(['--device', host.serial, '--grep', '^SM-01$']);
    assert.equal(code, 0, stdout);
    assert.deepEqual(
      run.checks.map(({ profile, status }) => `${profile} ${status}`),
      ['host-api26 passed'],
    );
  });
});
