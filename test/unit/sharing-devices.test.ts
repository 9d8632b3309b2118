import assert from 'node:assert/strict';
import { createServer } from 'node:net';
import { describe, it } from 'node:test';
import { awaitDiscovery, scannedEmulators } from '../../src/devices/adb/discovery.js';
import { AdbServer } from '../../src/devices/adb/server.js';
import { holderOf, takeLease } from '../../src/support/lease.js';
import { freePort, listenOnLoopback } from '../../src/support/ports.js';
import { waitUntil } from '../../src/support/wait.js';
import { provideAdb } from '../../src/toolchain/adb-program.js';
import { useSdk } from '../support/connecting.js';
import { droidproof, start } from '../support/processes.js';

const idsOf = async (run) => (await run.devices).map(({ id }) => id);

/** Another process, which prints what the expression gives and then stays. */
async function elsewhere(t, expression) {
  const script = `const { takeLease } = await import('./dist/support/lease.js');
    const { freePort } = await import('./dist/support/ports.js');
    console.log(JSON.stringify(${expression}));
    setInterval(() => undefined, 1000);`;
  const started = start(process.execPath, ['--input-type=module', '-e', script]);
  t.after(() => started.child.kill('SIGKILL'));
  await started.printed(/\n/);
  return { ...started, answer: JSON.parse(started.output.stdout) };
}

describe('a lease', () => {
  it('names its holder, and ends when that is killed outright', async (t) => {
    const name = `test ${process.pid}`;
    const holder = await elsewhere(t, `Boolean(await takeLease('${name}'))`);
    assert.equal(await takeLease(name), undefined);
    assert.match(await holderOf(name), new RegExp(`^process ${holder.child.pid} in `));
    holder.child.kill('SIGKILL');
    await holder.ended;
    assert.equal(await holderOf(name), undefined);
    (await takeLease(name))();
    assert.ok(await takeLease(name));
  });
});

describe('ports', () => {
  it('differ between runs that start from the same one, and avoid one that a program has', async (t) => {
    const finder = await elsewhere(t, 'await freePort()');
    const program = createServer().unref();
    const taken = await listenOnLoopback(program, finder.answer);
    finder.child.kill('SIGKILL');
    await finder.ended;
    const five = `await Promise.all([1, 2, 3, 4, 5].map(() => freePort(${taken})))`;
    const runs = await Promise.all([elsewhere(t, five), elsewhere(t, five)]);
    assert.equal(new Set([taken, await freePort(taken), ...runs.flatMap(({ answer }) => answer)]).size, 12);
  });

  it('of emulators differ too, and skip a pair of which half is taken', async (t) => {
    const sdk = await useSdk(t, { avds: ['A'] });
    let port = await freePort();
    while (port % 2 === 0) port = await freePort();
    await listenOnLoopback(createServer().unref(), port);
    process.env.DROIDPROOF_EMULATOR_PORT = String(port - 1);
    const serials = await Promise.all([sdk.connect(['avd:A']), sdk.connect(['avd:A'])].map(idsOf));
    assert.equal(new Set([`emulator-${port - 1}`, ...serials.flat()]).size, 3);
  });
});

describe('emulators that are already running', () => {
  it('are used if they can be, with a different hint for each that cannot, and `devices` says the same', async (t) => {
    const sdk = await useSdk(t, { avds: ['Pixel_8'], boots: ['unauthorized', 'offline'] });
    const [unauthorized, offline, good] = await sdk.runByHand(['unauthorized', 'offline', 'device']);
    const list = async () => JSON.parse((await droidproof(['devices', '--json'], { env: sdk.env })).stdout).devices;
    const before = new Map((await list()).map((entry) => [entry.choice, entry]));
    const states = [unauthorized.serial, offline.serial, good.serial, 'avd:Pixel_8', 'api:35', 'host'].map(
      (choice) => before.get(choice).state,
    );
    assert.deepEqual(states, ['unusable', 'unusable', 'running', 'startable', 'startable', 'startable']);
    assert.equal(before.get(good.serial).avd, 'Pixel_8');

    const run = sdk.connect([], { bootLimit: 1 });
    const [{ id, choice, profile }, ...others] = await run.devices;
    assert.deepEqual([id, choice, profile, others], [good.serial, good.serial, before.get(id).profile, []]);
    const hintFor = ({ serial }) => run.notes.find((note) => note.includes(serial));
    assert.match(hintFor(unauthorized), /is unauthorized. Accept the USB debugging prompt/);
    assert.match(hintFor(offline), /is offline. .*adb reconnect offline/);
    assert.equal((await list()).find((entry) => entry.choice === id).state, 'busy');
    await assert.rejects(sdk.connect([unauthorized.serial]).devices, /is unauthorized/);
  });

  it('are waited for while they boot, named or not', async (t) => {
    const sdk = await useSdk(t, { avds: ['A'], boots: ['late', 'late'] });
    const [one, two] = await sdk.runByHand(['offline', 'offline']);
    const runs = [];
    for (const [values, { serial }] of [
      [[one.serial], one],
      [[], two],
    ]) {
      const run = sdk.connect(values);
      runs.push(run);
      await waitUntil(10_000, 'it to wait', () => run.steps.includes(`Waiting for ${serial} to come online`));
    }
    sdk.finishBoots();
    assert.deepEqual(await Promise.all(runs.map(idsOf)), [[one.serial], [two.serial]]);
  });

  it('are found by an adb server that starts after them', async (t) => {
    const sdk = await useSdk(t, { avds: ['A'] });
    const { serial, stop } = await sdk.startByHand('A');
    t.after(stop);
    assert.deepEqual(await idsOf(sdk.connect([serial])), [serial]);

    const server = await AdbServer.open(await provideAdb(), { discover: true });
    await awaitDiscovery(server, [serial]);
    const listed = await server.devices().finally(() => server.close());
    assert.deepEqual(listed, [{ serial, state: 'device' }]);
    const counts = [{}, { ADB_EMU: '0' }, { ADB_LOCAL_TRANSPORT_MAX_PORT: '5557' }].map(
      (env) => scannedEmulators(env).length,
    );
    assert.deepEqual(counts, [16, 0, 2]);
  });

  it('are never shared: a later run skips one in use, or waits for it, or gives up and says who has it', async (t) => {
    const sdk = await useSdk(t, { avds: ['A'] });
    const [one, two] = await sdk.runByHand(['device', 'device']);
    const first = sdk.connect([one.serial]);
    await first.devices;
    const second = sdk.connect([]);
    assert.deepEqual(await idsOf(second), [two.serial]);
    const inUse = new RegExp(`${one.serial} is in use by process ${process.pid} in `);
    assert.match(second.notes.join(), inUse);
    for (const values of [[one.serial], []]) await assert.rejects(sdk.connect(values, { waitLimit: 0 }).devices, inUse);

    for (const [values, holder, freed] of [
      [[one.serial], first, one],
      [[], second, two],
    ]) {
      const waiting = sdk.connect(values);
      await waitUntil(20_000, 'it to wait', () => waiting.steps.some((step) => inUse.test(step)));
      await holder.teardown.run();
      assert.deepEqual(await idsOf(waiting), [freed.serial]);
    }
    assert.ok(one.isAlive() && two.isAlive());
  });
});
