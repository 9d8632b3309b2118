import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { after, describe, it } from 'node:test';
import { Bridge } from '../../src/bridge/bridge.js';
import { gatherHostParts } from '../../src/devices/host/host-device.js';
import { System } from '../../src/devices/host/system.js';
import { BroadcastStream } from '../../src/devices/remote/broadcast-stream.js';
import { plainProgress } from '../../src/support/progress.js';
import { poll } from '../../src/support/wait.js';
import { folderWith } from '../support/folders.js';

const parts = await gatherHostParts([], plainProgress);
const system = new System(folderWith(), parts);
await system.switchboard.start();
const app = await system.packages.install(readFileSync(parts.fixture.apk));
await system.apps.startActivity(app, app.launchActivity);
after(() => system.apps.stopAll().then(() => system.switchboard.stop()));

const sender = (senderPermissions) => async (given) => {
  const extras = Object.fromEntries(Object.entries(given).map(([name, value]) => [name, String(value)]));
  const { code, data = '' } = await system.apps.broadcast({
    action: `${app.packageName}.BRIDGE`,
    extras,
    senderPermissions,
  });
  return { code, bytes: Buffer.from(data, 'base64') };
};
const shell = sender(['android.permission.DUMP']);
const connect = async (broadcast, token = parts.fixture.bridgeToken) =>
  Bridge.connect(
    await poll(() => BroadcastStream.open(broadcast), Boolean, 10_000),
    token,
    async () => new Error('lost'),
  );

describe('the fixture’s receiver', () => {
  it('asks for the token too, in the build that has one', () =>
    assert.rejects(connect(shell, 'a guess'), /The token is not/));

  it('is closed to a sender without the shell’s permission', async () => {
    assert.equal(await BroadcastStream.open(sender(['android.permission.INTERNET'])), undefined);
    assert.match(
      system.log.entries.findLast(({ tag }) => tag === 'BroadcastQueue').text,
      /requires android.permission.DUMP/,
    );
  });

  it('performs a turn once, though it is sent twice', async () => {
    const bridge = await connect((extras) => shell(extras).then(() => shell(extras)));
    await bridge.send({ op: 'log', text: 'only once' });
    await bridge.send({ op: 'now' });
    bridge.close();
    assert.equal(system.log.entries.filter(({ text }) => text === 'only once').length, 1);
  });

  it('outlives broadcasts that make no sense', async () => {
    for (const extras of [
      {},
      { turn: 'x' },
      { turn: 0 },
      { client: 'a', turn: 0, bytes: '*' },
      { client: 'b', turn: 0, waitMs: 0, bytes: '////' },
    ]) {
      await shell(extras);
    }
    const bridge = await connect(shell);
    assert.equal(bridge.pid, system.apps.foreground.pid);
    bridge.close();
  });

  it('says whether the fixture is on the screen', async () => {
    const isOnScreen = async () => JSON.parse((await shell({ describe: 'ro.hardware' })).bytes).isOnScreen;
    const bridge = await connect(shell);
    assert.equal(await isOnScreen(), true);
    const cover = 'dev.droidproof.fixture.probes.SoftwareActivity';
    await bridge.send({ op: 'static', class: cover, name: 'open', thread: 'main' });
    assert.equal(await poll(isOnScreen, (answer) => !answer, 10_000), false);
    await bridge.end();
    bridge.close();
  });

  it('ends a client’s stream when another comes, or its process dies', async () => {
    const [first, second] = [await connect(shell), await connect(shell)];
    await assert.rejects(first.send({ op: 'now' }), /lost/);
    await second.send({ op: 'now' });
    await system.apps.forceStop(app.packageName);
    assert.equal(
      await poll(
        () => second.isOpen,
        (isOpen) => !isOpen,
        10_000,
      ),
      false,
    );
  });
});
