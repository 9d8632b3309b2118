import assert from 'node:assert/strict';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, before, describe, it } from 'node:test';
import { isFlaky } from '../../src/record/run-record.js';
import { waitUntil } from '../../src/support/wait.js';
import { folderWith } from '../support/folders.js';
import { startHost } from '../support/host.js';
import { runSpecs } from '../support/processes.js';

describe('a run on two devices whose infrastructure fails', { skip: process.platform !== 'linux' }, () => {
  const cues = folderWith();
  const hosts = [];
  let result, lostSerial;

  async function onCue(name, harm) {
    const file = join(cues, name);
    await waitUntil(300_000, name, () => Boolean(result) || (existsSync(file) && readFileSync(file, 'utf8') !== ''));
    await harm(JSON.parse(readFileSync(file, 'utf8')));
    writeFileSync(`${file} done`, '');
  }

  before(async () => {
    hosts.push(await startHost(), await startHost());
    const devices = hosts.flatMap(({ serial }) => ['--device', serial]);
    const args = [...devices, '--spec', 'test/specs/sturdy.spec.ts', '--retries', '1'];
    await Promise.all([
      runSpecs(args, { env: { TEST_CUES: cues } }).then((ended) => (result = ended)),
      onCue('session', ({ session }) => fetch(session, { method: 'DELETE' })),
      onCue('adb', () => {
        process.kill(hosts[0].started.descendants().find(({ command }) => / nodaemon/.test(command)).pid, 'SIGKILL');
      }),
      onCue('device', async ({ serial }) => {
        const { started } = hosts.find((host) => host.serial === (lostSerial = serial));
        started.child.kill('SIGKILL');
        await started.ended;
      }),
    ]);
  });

  after(() => hosts.forEach(({ started }) => started.child.kill('SIGINT')));

  it('passes, with each check once, and leaves no process', () => {
    assert.equal(result.code, 0, result.stdout + result.stderr);
    assert.deepEqual(
      result.run.checks.map(({ id, status }) => `${id} ${status}`),
      [1, 2, 3, 4, 5, 6].map((number) => `S-${number} passed`),
    );
    assert.deepEqual(result.leftovers, []);
  });

  it('keeps each broken attempt, with its log', () => {
    for (const id of ['S-2', 'S-3', 'S-4']) {
      const [{ status, attachments }] = result.check(id).attempts;
      assert.equal(status, 'broken');
      assert.match(readFileSync(join(result.folder, attachments.at(-1).path), 'utf8'), new RegExp(`check ${id} `));
    }
    assert.match(result.check('S-2').attempts[0].reason, /Appium session was lost/);
    assert.match(result.check('S-6').attempts[0].reason, /worker ended/);
  });

  it('moves to the other device', () => {
    assert.equal(result.check('S-4').attempts[0].device, lostSerial);
    assert.notEqual(result.check('S-4').device, lostSerial);
  });

  it('calls only the check that failed flaky', () => {
    assert.deepEqual(
      result.run.checks.filter(isFlaky).map(({ id }) => id),
      ['S-5'],
    );
  });
});
