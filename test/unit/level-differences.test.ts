import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { findingsOf } from '../../src/regression/findings.js';
import { levelDifferences } from '../../src/report/level-differences.js';
import { formatSummary } from '../../src/report/summary.js';
import { runOnLevels } from '../support/levels.js';
import { checkRecord, hostRecord, runRecord } from '../support/records.js';

const brief = (run) =>
  levelDifferences(run).map(({ kind, variants }) => [
    `${variants[0].check.id} ${kind}`,
    ...variants.map(({ where, check, details }) => [where, check.status, ...details].join(' | ')),
  ]);

describe('the differences between API levels', () => {
  it('are just the checks that differ, each with its levels grouped by ending', () => {
    assert.deepEqual(brief(runOnLevels()), [
      ['A-2 result', 'API 26 to 27, 30 | passed', 'API 28 | failed | why A-2 is failed'],
      ['A-3 result', 'API 26 | observed | size: 1', 'API 27 to 28, 30 | observed | size: <b>2</b>'],
      ['A-4 reach', 'API 26 to 27 | skipped | Needs API 28 or newer.', 'API 28, 30 | passed'],
      ['A-5 expectation', 'API 26 | passed | expects old', 'API 27 to 28, 30 | passed | expects new'],
    ]);
  });

  it('are in the summary', () => {
    assert.match(
      formatSummary(findingsOf(runOnLevels(), '.'), false),
      /Levels +2 checks ended differently by level, and 1 more .*\n +A-2: passed on API 26 to 27, 30; failed on API 28\n +A-3: observed \(1\) on API 26;/,
    );
  });

  it('name the profiles where two have one level', () => {
    const run = runOnLevels();
    run.devices.find(({ apiLevel }) => apiLevel === 27).apiLevel = 26;
    assert.equal(brief(run)[0][2], 'host-api28 | failed | why A-2 is failed');
  });

  it('are not looked for on one level, beside a device that was never reached', () => {
    const devices = [hostRecord, { ...hostRecord, profile: 'unreached', apiLevel: 0 }];
    const checks = [checkRecord('A-1', 'passed'), checkRecord('A-1', 'broken', { profile: 'unreached' })];
    assert.equal(levelDifferences(runRecord(checks, { devices })), undefined);
  });
});
