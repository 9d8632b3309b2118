import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { describeExit } from '../../src/run/pool/worker-exit.js';
import { describeRefusal } from '../../src/run/worker/session-refusal.js';
import { Child } from '../../src/support/child.js';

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

  it('knows a kill', { skip: process.platform === 'win32' }, async () => {
    assert.match((await endingOf('-e', "process.kill(process.pid, 'SIGKILL')"))[0], /by SIGKILL.*memory/);
  });
});

describe('a refused session', () => {
  const remedy = (target, env) => describeRefusal('no\nroute', target, '127.0.0.1', env).split('\n')[1];

  it('blames a proxy only if the request went to one', () => {
    assert.match(remedy({ device: {} }, { HTTPS_PROXY: 'p' }), /^HTTPS_PROXY .* NO_PROXY/);
    assert.match(remedy({ device: {} }, { HTTPS_PROXY: 'p', NO_PROXY: 'a, 127.0.0.1' }), /doctor/);
    assert.match(remedy({ seat: {} }, {}), /the farm has a free device/);
  });
});
