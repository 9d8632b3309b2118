import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { before, describe, it } from 'node:test';
import { folderWith } from '../support/folders.js';
import { droidproof, newRunFolder, readRunFolder, startDroidproof } from '../support/processes.js';

describe('droidproof versus, with a slow and faulty candidate', () => {
  const [folder, log] = [newRunFolder(), join(folderWith(), 'turns.log')];
  let result, comparison;
  before(async () => {
    const faults = ['--fault', 'slow-prepare=250.5', '--fault', 'ignore-set-protect'];
    const flags = ['--spec', 'test/specs/versus.spec.ts', '--time-limit', '600', '--out', folder, '--json'];
    const started = startDroidproof(['versus', 'host', 'host', ...faults, ...flags], { env: { TURN_LOG: log } });
    result = { ...(await started.ended), ...readRunFolder(folder), leftovers: started.descendants() };
    comparison = JSON.parse(result.stdout);
  });

  it('finds the metric that is slower and the check that differs, and leaves no process', () => {
    assert.deepEqual([result.code, comparison.verdict, result.leftovers], [1, 'regressed', []], result.stderr);
    assert.deepEqual(
      comparison.metrics.map(({ name, verdict }) => `${name} ${verdict}`),
      ['own.prepare regressed', 'own.players unchanged', 'own.rounds unchanged'],
    );
    assert.deepEqual(
      comparison.checks.map(({ id, kind, profile, baseProfile }) => [id, kind, baseProfile, profile]),
      [['VS-02', 'newly-failing', 'host-api37', 'host-api37-candidate']],
    );
    assert.match(result.stderr, /regressed: own\.prepare/);
  });

  it('gives the faults to the candidate alone', () => {
    assert.deepEqual(
      result.run.devices.map(({ faults }) => faults),
      [undefined, ['slow-prepare=250.5', 'ignore-set-protect']],
    );
    const slowed = result.run.metrics.find(({ name, profile }) => name === 'own.prepare' && /candidate/.test(profile));
    assert.ok(Math.min(...slowed.samples) >= 250.5);
  });

  it('never has both sides at work, and gives each a new process for each pair', () => {
    const events = readFileSync(log, 'utf8').trim().split('\n').map(JSON.parse);
    events.forEach(({ event, worker }, index) =>
      assert.deepEqual([event, worker], [index % 2 ? 'ended' : 'began', events[index - (index % 2)].worker]),
    );
    const turns = events.filter(({ event, round }) => event === 'began' && round > 3);
    assert.ok(turns.length > 0);
    turns.forEach(({ round }, index) => assert.equal(round, turns[index ^ 1].round));
    assert.equal(new Set(events.map(({ app }) => app)).size, 2 * comparison.metrics[0].pairs);
  });

  it('writes the usual reports, and keeps out of merge', async () => {
    for (const name of ['index.html', 'summary.md', 'allure-report/index.html'])
      assert.ok(existsSync(join(folder, name)));
    assert.match(readFileSync(join(folder, 'junit.xml'), 'utf8'), /own\.prepare regressed against host-api37/);
    const merged = await droidproof(['merge', folder, '--out', newRunFolder()]);
    assert.deepEqual([merged.code, /versus/.test(merged.stderr)], [2, true]);
  });
});
