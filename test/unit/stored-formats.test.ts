import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { findingsOf } from '../../src/regression/findings.js';
import { toEntry } from '../../src/regression/history/entry.js';
import { readSnapshot, runsBefore } from '../../src/regression/history/snapshot.js';
import { readHistory } from '../../src/regression/history/store.js';
import { readRun } from '../../src/record/read-run.js';
import { runJsonSchema } from '../../src/record/run-schema.js';
import { packageRoot } from '../../src/support/package-root.js';

describe('run.schema.json', () => {
  const schema = JSON.parse(readFileSync(join(packageRoot, 'run.schema.json'), 'utf8'));

  it('is current', () => assert.deepEqual(schema, runJsonSchema(), 'Run: npm run schema'));

  it('requires only what format 1 has always had', () => {
    const lists = ['devices', 'checks', 'metrics'].map((name) => schema.properties[name].items);
    assert.deepEqual(
      [schema, ...lists].map(({ required }) => required.toSorted().join(' ')),
      [
        'checks complete devices format id metrics startedAt',
        'apiLevel id kind profile',
        'device durationMs evidence id profile status title',
        'better name profile samples unit',
      ],
    );
  });
});

describe('a run of format 1, made under slow-prepare', () => {
  const folder = join(packageRoot, 'test/format-1/run');
  const run = readRun(folder);
  const regressions = (snapshot) =>
    findingsOf(run, folder, snapshot)
      .comparison.metrics.filter(({ verdict }) => verdict === 'regressed')
      .map(({ name }) => name);

  it('has regressed against the history in its folder', () => {
    assert.deepEqual(regressions(readSnapshot(folder)), ['player.prepare']);
  });

  it('has regressed against a history folder of format 1', () => {
    const { runs, problems } = readHistory(join(packageRoot, 'test/format-1/history'));
    assert.deepEqual([runs.length, problems], [8, []]);
    assert.deepEqual(regressions({ smallestChanges: [], runs: runsBefore(toEntry(run), runs) }), ['player.prepare']);
  });
});
