import assert from 'node:assert/strict';
import { it } from 'node:test';
import { setImmediate as nextTurn } from 'node:timers/promises';
import Mocha from 'mocha';
import { Ledger } from '../../src/run/mocha/ledger.js';
import { Attempt, SuiteScope } from '../../src/run/mocha/scopes.js';

it('a check’s last report has a late failure, whichever turn that comes in', async () => {
  for (let turns = 0; turns < 8; turns++) {
    const reported = [];
    const report = async ({ failures }) => {
      reported.push(failures.length);
      await nextTurn().then(nextTurn);
    };
    const record = { attachLog: nextTurn };
    const ledger = new Ledger(
      { isJudged: () => true, newRecord: () => record, leave: () => nextTurn(), report },
      assert.fail,
    );
    const suite = new Mocha.Suite('').addTest(new Mocha.Test('A-1', () => {}));
    const attempt = new Attempt(suite.tests[0], new SuiteScope(suite));
    ledger.closeAttempt(attempt);
    for (let turn = 0; turn < turns; turn++) await nextTurn();
    ledger.failBehindMocha(attempt, { error: new Error('late') });
    await ledger.catchUp();
    assert.equal(reported.at(-1), 1, `after ${turns} turns`);
  }
});
