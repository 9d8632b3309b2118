import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { describeExit } from '../../src/run/pool/worker-exit.js';
import { describeRefusal } from '../../src/run/worker/session-refusal.js';
import { Child } from '../../src/support/child.js';
import { withSignals } from '../support/systems.js';

async function endingOf(...args) {
  const child = new Child(process.execPath, args);
  return describeExit(await child.exited, child.tail).split('\n');
}

describe("a worker's end, from what Node really prints", () => {
  it('gives an uncaught error without its stack', async () => {
    const [cause, remedy] = await endingOf('-e', "throw new RangeError('no such port')");
    assert.equal(cause, 'Its worker ended with exit code 1: RangeError: no such port');
    assert.match(remedy, /logs\/wdio\.log/);
  });

  it('knows a full heap', async () => {
    const hoard = 'for (const all = []; ; ) all.push({ one: Math.random() })';
    assert.match((await endingOf('--max-old-space-size=16', '-e', hoard)).join(' '), /heap was full.*max-old-space/);
  });

  it('knows a kill', withSignals, async () => {
    assert.match((await endingOf('-e', "process.kill(process.pid, 'SIGKILL')"))[0], /by SIGKILL.*memory/);
  });
});

describe('a refused session', () => {
  const remedy = (target, env) => describeRefusal('no\nroute', target, env).split('\n')[1];
  const seatAt = (hostname) => ({ seat: { connection: { protocol: 'https', hostname, port: 443, path: '/' } } });

  it('names a proxy only if the request went to one', () => {
    const env = { https_proxy: 'proxy.invalid:8080', NO_PROXY: '.near.invalid' };
    assert.match(remedy(seatAt('far.invalid'), env), /through https_proxy, unless NO_PROXY has far\.invalid/);
    assert.match(remedy(seatAt('grid.near.invalid'), env), /the farm has a free device.*may use it\.$/);
    assert.match(remedy({ device: {} }, env), /^Run droidproof doctor/);
  });
});
