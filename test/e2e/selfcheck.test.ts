import assert from 'node:assert/strict';
import { it } from 'node:test';
import { GUARDS } from '../../src/run/selfcheck.js';
import { startDroidproof } from '../support/processes.js';

it('selfcheck names the checks that catch each fault, and leaves no process', async () => {
  const faults = ['ignore-transform', 'copy-on-map', 'leak-descriptors'];
  const started = startDroidproof(['selfcheck', '--json', ...faults.flatMap((fault) => ['--fault', fault])]);
  const { code, stdout, stderr } = await started.ended;
  assert.equal(code, 0, stderr);
  assert.deepEqual(
    JSON.parse(stdout).faults.map(({ name, caughtBy, missedBy }) => [name, caughtBy, missedBy]),
    faults.map((name) => [name, GUARDS[name], []]),
  );
  assert.deepEqual(started.descendants(), []);
});
