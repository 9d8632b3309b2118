import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { before, describe, it } from 'node:test';
import { runAllure } from '../../src/toolchain/allure-program.js';
import { endWithoutJava } from '../support/ending.js';
import { folderWith } from '../support/folders.js';
import { checkRecord, hostRecord, runOnDay } from '../support/records.js';

function runOnSerial(day) {
  const device = `emulator-555${2 * day}`;
  const difference = { name: 'view', type: 'application/vnd.allure.image.diff', path: 'absent.json' };
  const checks = [
    checkRecord('A-1', day === 2 ? 'failed' : 'passed'),
    checkRecord('A-2', 'passed', { attempts: [{ device, status: 'failed', durationMs: 1, reason: 'first try' }] }),
    checkRecord('A-3', 'failed', { trace: 'Error\n  at Category: Frames\n' }),
    checkRecord('A-4', 'failed', { attachments: [difference] }),
    checkRecord('A-5', 'failed', { reason: '9 of 60 frames were dropped' }),
    checkRecord('A-6', 'broken'),
    checkRecord('A-7', 'failed', { known: { reason: 'an <old> driver' } }),
    checkRecord('A-8', 'skipped'),
  ].map((check) => ({ ...check, device }));
  return runOnDay(day, checks, {
    devices: [{ ...hostRecord, id: device }],
    commit: { sha: `c${day}` },
    notes: ['Dismissed é.'],
  });
}

describe('the Allure report of a third run, each on another serial', () => {
  const files = new Map();
  const testOf = (id) => [...files.values()].find((test) => test.fullName === id && !test.retry);

  before(async () => {
    const history = folderWith();
    for (const day of [1, 2]) await endWithoutJava(runOnSerial(day), { history });
    const { folder, warnings } = await endWithoutJava(runOnSerial(3), { history, runAllure });
    assert.deepEqual(warnings, []);
    const page = readFileSync(join(folder, 'allure-report/index.html'), 'utf8');
    for (const [, name, content] of page.matchAll(/d\(["']([^"']+\.json)["'],\s*["']([^"']*)["']\)/g)) {
      files.set(name, JSON.parse(Buffer.from(content, 'base64').toString()));
    }
  });

  it('has two earlier results of a check, and no retries', () => {
    const { history, retries } = testOf('A-1').extra;
    assert.deepEqual([history.items.map(({ status }) => status), retries], [['failed', 'passed'], []]);
  });

  it('has a real retry as one, and marks the check flaky', () => {
    const { status, flaky, extra } = testOf('A-2');
    assert.deepEqual([status, flaky, extra.retries.map((retry) => retry.status)], ['passed', true, ['failed']]);
  });

  it('has a trend of three runs', () => {
    assert.deepEqual(
      files.get('widgets/history-trend.json').map(({ data }) => data.failed),
      [3, 4, 3],
    );
  });

  it('puts each failure in one category', () => {
    const categories = ['A-3', 'A-4', 'A-5', 'A-6'].map((id) =>
      testOf(id)
        .extra.categories.map(({ name }) => name)
        .join(),
    );
    assert.deepEqual(categories, ['Product', 'Picture', 'Frames', 'Infrastructure']);
  });

  it('has a known failure as skipped, in its own category and in its history', () => {
    const { status, statusMessage, extra } = testOf('A-7');
    assert.deepEqual([status, statusMessage], ['skipped', 'Known failure: an <old> driver\n\nwhy A-7 is failed']);
    assert.deepEqual(
      extra.history.items.map((item) => item.status),
      ['skipped', 'skipped'],
    );
    const categories = ['A-7', 'A-8'].map((id) =>
      testOf(id)
        .extra.categories.map(({ name }) => name)
        .join(),
    );
    assert.deepEqual(categories, ['Known failures', 'Skipped on this device']);
  });

  it('has the commit and the notes in its environment', () => {
    const environment = Object.fromEntries(
      files.get('widgets/environment.json').map(({ name, values }) => [name, values[0]]),
    );
    assert.deepEqual([environment.commit, environment['note 1']], ['c3', 'Dismissed é.']);
  });
});
