import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { before, describe, it } from 'node:test';
import { readLevels, withRun } from '../../scripts/coverage-levels.js';
import { COVERAGE_PAGE, coveragePage } from '../../scripts/coverage-page.js';
import { checksByRow, ONLY_OBSERVED, standingOf } from '../../scripts/coverage-rows.js';
import { hasRun } from '../../src/record/run-record.js';
import { readRun } from '../../src/record/read-run.js';
import { runSpecs } from '../support/processes.js';

const CATALOGUE = { MF: 46, SM: 44, TV: 55, MP: 112, BP: 21, JK: 28, SD: 12 };
const LATER_ROWS = [120, 121, 122, 123, 124, 125, 126, 130, 131, 132, 133, 140, 141, 142, 143].map(
  (row) => `MP-${row}`,
);
const rows = (prefix, count) =>
  Array.from({ length: count }, (_, index) => `${prefix}-${String(index + 1).padStart(2, '0')}`);

describe('the whole suite on the host device', () => {
  let result;
  before(async () => (result = await runSpecs(['--json'])));

  it('passes, and leaves no process', () => {
    assert.equal(result.code, 0, result.stderr);
    assert.equal(result.run.complete, true);
    assert.deepEqual(result.leftovers, []);
  });

  it('prints run.json and nothing else, and a summary that names the device and the evidence', () => {
    assert.deepEqual(JSON.parse(result.stdout), readRun(result.folder));
    assert.match(result.stderr, /host-api37: the embedded host device.*not an emulator/);
    assert.match(result.stderr, /\d+ aosp: .*\n.*\d+ modelled: /);
  });

  it('has every memory row, runs at least 72, and says why it skips the others', () => {
    const checks = [...rows('MF', 46), ...rows('SM', 44)].map(
      (id) => result.check(id) ?? assert.fail(`${id} is missing`),
    );
    const skipped = checks.filter(({ status }) => status === 'skipped');
    assert.ok(checks.length - skipped.length >= 72);
    for (const { reason } of skipped) assert.match(reason, /^(Needs|No app can observe it:) .+/);
  });

  it('lists all 333 behaviours, judges at least 290 here, and has every cell of the state matrix', () => {
    const byRow = checksByRow(result.run.checks);
    const catalogue = Object.entries(CATALOGUE)
      .flatMap(([prefix, count]) => rows(prefix, count))
      .concat(LATER_ROWS);
    const checks = catalogue.map((id) => byRow.get(id) ?? assert.fail(`${id} is missing`));
    assert.equal(catalogue.length, 333);
    assert.ok(checks.filter((own) => standingOf(own) === 'judged' && own.some(hasRun)).length >= 290);
    assert.equal(rows('MP', 25).flatMap((id) => byRow.get(id).filter(hasRun)).length, 250);
  });

  it('passes no check whose title says that it is only observed', () => {
    const ran = result.run.checks.filter((check) => hasRun(check) && check.title.endsWith(ONLY_OBSERVED));
    assert.deepEqual([...new Set(ran.map(({ status }) => status))], ['observed']);
  });

  it('agrees with docs/coverage.md', { skip: process.platform !== 'linux' }, async () => {
    const page = await coveragePage(result.run.checks, withRun(readLevels(), result.run));
    assert.equal(readFileSync(COVERAGE_PAGE, 'utf8'), page, 'docs/coverage.md is stale. Run: npm run coverage');
  });

  it('goes on after the kernel kills the fixture', () => {
    assert.deepEqual([result.check('SM-43').status, result.check('SM-44').status], ['passed', 'passed']);
  });

  it('claims no device evidence, and marks what is modelled', () => {
    assert.ok(result.run.checks.every(({ evidence }) => evidence !== 'device'));
    assert.deepEqual(
      ['MF-11', 'SM-13', 'MF-29', 'MF-39', 'SM-21', 'JK-13', 'MP-34'].map((id) => result.check(id).evidence),
      ['aosp', 'aosp', 'modelled', 'modelled', 'modelled', 'modelled', 'modelled'],
    );
  });

  it('has a sample of the video for each iteration, and the announcer’s stall', () => {
    for (const { id, reference } of result.run.checks) {
      const hasSamples = result.run.metrics.some(({ check }) => check === id);
      if (hasSamples)
        assert.ok(
          ['compute', 'copy', 'handOver'].every((kind) => Math.min(...reference[kind]) > 0),
          id,
        );
    }
    const samples = (name) => result.run.metrics.find((metric) => metric.name === name).samples;
    assert.equal(samples('video.shownFrames').length, 3);
    assert.deepEqual(
      samples('video.shownFrames').map((shown, index) => shown + samples('video.droppedFrames')[index]),
      [60, 60, 60],
    );
    assert.ok(samples('announcer.blocking.skippedFrames.logcat')[0] >= 358);
  });

  it('writes junit.xml, and an Allure report with the pictures and without analytics', () => {
    assert.match(
      readFileSync(join(result.folder, 'junit.xml'), 'utf8'),
      new RegExp(`tests="${result.run.checks.length}" failures="0" errors="0"`),
    );
    const report = readFileSync(join(result.folder, 'allure-report/index.html'), 'utf8');
    assert.doesNotMatch(report, /googletagmanager|google-analytics|<script[^>]+src="https?:/);
    const pictures = result.check('TV-26').attachments.map(({ path }) => join(result.folder, path));
    assert.ok(pictures.length === 2 && pictures.every(existsSync));
    assert.ok(report.includes(readFileSync(pictures[0]).toString('base64')));
  });
});
