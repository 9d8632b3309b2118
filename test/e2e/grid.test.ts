import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, describe, it } from 'node:test';
import { remote } from 'webdriverio';
import { buildFixture } from '../../src/devices/fleet/fleet.js';
import { openAppiumLink } from '../../src/devices/remote/appium-link.js';
import { openFarms } from '../../src/devices/remote/farm.js';
import { settleAddress } from '../../src/devices/remote/grid-address.js';
import { readNodes } from '../../src/devices/remote/grid-client.js';
import { filesUnder } from '../../src/support/files.js';
import { plainProgress } from '../../src/support/progress.js';
import { poll, waitUntil } from '../../src/support/wait.js';
import { cacheRoot } from '../../src/toolchain/cache.js';
import { folderWith } from '../support/folders.js';
import { KEY, startMockCloud, TOKEN, USER } from '../support/mock-cloud.js';
import { runSpecs, startDroidproof } from '../support/processes.js';
import { assertTitledStatuses, HOOKS_AND_LEFTOVERS } from '../support/titled-statuses.js';

const SPEC = ['--spec', 'test/specs/farm.spec.ts'];

// One command has the hub and a node, and a second joins it, as from another machine.
const { hub } = await settleAddress({ port: 0 });
const url = `http://127.0.0.1:${hub.connection.port}`;
const first = startDroidproof(['grid', '--device', 'host', '--json', '--port', `${hub.connection.port}`]);
await waitUntil(900_000, 'the hub', async () => {
  assert.equal(first.child.exitCode, null, first.output.stderr);
  return Boolean(await readNodes(hub).catch(() => undefined));
});
const second = startDroidproof(['grid', '--device', 'host', '--json', '--hub', url]);
after(() => [first, second].forEach(({ child }) => child.kill('SIGINT')));
const [own, joined] = await Promise.all(
  [first, second].map((grid) => grid.printed(/^}\n/m).then(() => JSON.parse(grid.output.stdout))),
);

/** The same tools, but another signing key and token, and so another build of the fixture. */
function cacheOfAnotherUser() {
  const folder = folderWith();
  for (const name of readdirSync(cacheRoot()).filter((entry) => /^(jars|aapt2)-[\w-]+$/.test(entry))) {
    symlinkSync(join(cacheRoot(), name), join(folder, name), 'junction');
  }
  return folder;
}

describe('a Grid of two host devices', () => {
  it('listens on loopback only', { skip: process.platform !== 'linux' }, () => {
    const listening = ['tcp', 'tcp6']
      .flatMap((table) =>
        existsSync(`/proc/net/${table}`) ? readFileSync(`/proc/net/${table}`, 'utf8').split('\n') : [],
      )
      .map((row) => row.trim().split(/[\s:]+/))
      .filter((fields) => fields[5] === '0A');
    const { port } = hub.connection;
    for (const wanted of [port, port - 1, port - 2, Number(new URL(own.nodes[0].url).port)]) {
      const addresses = listening
        .filter((fields) => parseInt(fields[2], 16) === wanted)
        .map((fields) => fields[1].slice(-8));
      assert.deepEqual(addresses, ['0100007F']);
    }
  });

  it('takes the fixture by upload when a device has none', async () => {
    const fixture = await buildFixture(plainProgress);
    const seats = await openFarms([url], fixture, plainProgress);
    assert.deepEqual([seats.length, seats[0].group], [2, seats[1].group]);
    const session = await remote({ ...seats[0].connection, capabilities: seats[0].capabilities, logLevel: 'silent' });
    const installed = [];
    session.on('command', ({ body }) => body?.script === 'mobile: installApp' && installed.push(body.args[0].appPath));
    await session.execute('mobile: removeApp', { appId: fixture.apk.packageName });
    const { info } = await openAppiumLink(session, seats[0], fixture).finally(() => session.deleteSession());
    assert.deepEqual([info.kind, info.profile, info.evidence], ['remote', 'host-api37', 'aosp']);
    assert.equal(installed.length, 1);
    assert.ok(!installed[0].startsWith(cacheRoot()), installed[0]);
  });

  it('runs checks behind a cloud, whose credentials reach no file or output', async (test) => {
    const cloud = await startMockCloud(url);
    test.after(cloud.close);
    const devices = ['--device', 'browserstack:Pixel 8:14', '--device', 'saucelabs:Absent:14'];
    const { code, run, folder, stdout, stderr, leftovers } = await runSpecs(
      [...devices, ...SPEC, '--grep', 'F-[1-5]'],
      { env: cloud.env },
    );
    const [reached, absent] = [true, false].map((wanted) =>
      run.checks.filter(({ profile }) => (profile === 'host-api37') === wanted),
    );
    assert.deepEqual(
      reached.map(({ status }) => status),
      ['passed', 'passed', 'passed', 'skipped', 'passed'],
      stderr + stdout,
    );
    assert.match(reached[3].reason, /^Needs adb: /);
    assert.match(absent[0].reason, /No such device/);
    assert.deepEqual([code, leftovers], [3, []]);
    for (const text of [stdout, stderr, ...filesUnder(folder).map((file) => readFileSync(file, 'latin1'))]) {
      for (const secret of [USER, KEY, TOKEN])
        assert.ok(!text.includes(secret), text.substr(text.indexOf(secret) - 200, 300));
    }
  });

  it('gives hooks the fixture, and keeps what a check leaves running from the next', async () => {
    const { code, run } = await runSpecs([
      '--device',
      url,
      ...HOOKS_AND_LEFTOVERS,
      '--grep',
      '^(H-([1-9]|1[01])|L-[1-9])$',
    ]);
    assert.equal(run.checks.length, 20);
    assertTitledStatuses(run.checks);
    assert.equal(code, 1);
  });

  it('serves another user, whose check moves to the other node when its own is killed', async () => {
    const env = { TEST_CUE: join(folderWith(), 'cue'), DROIDPROOF_CACHE: cacheOfAnotherUser() };
    const running = runSpecs(['--device', url, ...SPEC, '--grep', 'F-6|K-1'], { env });
    const cued = poll(() => existsSync(env.TEST_CUE) && readFileSync(env.TEST_CUE, 'utf8'), Boolean, 180_000);
    const serial = await Promise.race([cued, running.then(({ stderr }) => assert.fail(stderr))]);
    const nodes = [...own.nodes, ...joined.nodes];
    const [killed, survivor] = [true, false].map((wanted) =>
      nodes.find(({ device }) => (device === serial) === wanted),
    );
    process.kill(killed.pid, 'SIGKILL');
    writeFileSync(`${env.TEST_CUE} done`, '');
    const { code, check, stderr, leftovers } = await running;
    assert.deepEqual([code, leftovers], [0, []], stderr);
    const nameOf = (node) => `${new URL(node.url).host}/${node.device}`;
    const { status, device, evidence, attempts } = check('K-1');
    assert.deepEqual([status, device, evidence], ['passed', nameOf(survivor), 'aosp']);
    assert.deepEqual(
      attempts.map((attempt) => [attempt.status, attempt.device]),
      [['broken', nameOf(killed)]],
    );
  });

  it('ends on Ctrl-C and leaves no process', async () => {
    for (const grid of [second, first]) grid.child.kill('SIGINT');
    assert.equal((await first.ended).code, 130);
    await second.ended;
    assert.deepEqual([...first.descendants(), ...second.descendants()], []);
    assert.ok(!existsSync(own.logFolder));
  });
});
