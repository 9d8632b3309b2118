import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { catchOf, isCaught, patternFor } from '../../src/run/selfcheck.js';
import { checkRecord } from '../support/records.js';

const records = (statuses) => Object.entries(statuses).map(([id, status]) => checkRecord(id, status));

describe('selfcheck', () => {
  it('counts a guard only if it is sound without the fault and fails with it', () => {
    const healthy = records({ A: 'passed', B: 'failed', C: 'passed', D: 'passed', E: 'passed', F: 'inconclusive' });
    const faulty = records({ A: 'failed', B: 'failed', C: 'broken', D: 'inconclusive', E: 'passed', F: 'failed' });
    assert.deepEqual(catchOf([...'ABCDEF', 'gone'], healthy, faulty), {
      caughtBy: ['A', 'F'],
      missedBy: [...'BCDE', 'gone'],
    });
  });

  it('wants every guard that can run here, and at least one', () => {
    const healthy = records({ A: 'passed', B: 'passed', C: 'skipped' });
    const faulty = records({ A: 'failed', B: 'inconclusive', C: 'skipped' });
    const verdicts = ['A', 'AB', 'AC', 'C'].map((guards) => isCaught(catchOf([...guards], healthy, faulty)));
    assert.deepEqual(verdicts, [true, false, true, false]);
  });

  it('selects whole ids', () => {
    const matches = ['TV-18', 'TV-18 a title', 'TV-18/gl', 'TV-180'].map((id) => patternFor(['TV-18']).test(id));
    assert.deepEqual(matches, [true, true, false, false]);
  });
});
