import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { caughtBy, patternFor } from '../../src/run/selfcheck.js';
import { checkRecord } from '../support/records.js';

const records = (statuses) => Object.entries(statuses).map(([id, status]) => checkRecord(id, status));

describe('selfcheck', () => {
  it('counts a check only if it passes without the fault and fails with it', () => {
    const healthy = records({ A: 'passed', B: 'failed', C: 'passed', D: 'passed', E: 'passed' });
    const faulty = records({ A: 'failed', B: 'failed', C: 'broken', D: 'inconclusive', E: 'passed' });
    assert.deepEqual(caughtBy(healthy, faulty), ['A']);
  });

  it('selects whole ids', () => {
    const matches = ['TV-18', 'TV-18 a title', 'TV-18/gl', 'TV-180'].map((id) => patternFor(['TV-18']).test(id));
    assert.deepEqual(matches, [true, true, false, false]);
  });
});
