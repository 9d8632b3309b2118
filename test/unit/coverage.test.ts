import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { parseLevels, withRun } from '../../scripts/coverage-levels.js';
import { COVERAGE_PAGE, coveragePage } from '../../scripts/coverage-page.js';
import { ONLY_OBSERVED } from '../../scripts/coverage-rows.js';
import { describeLevels } from '../../src/report/level-differences.js';
import { UNOBSERVABLE } from '../../src/spec/requirements.js';
import { packageRoot } from '../../src/support/package-root.js';
import { fc } from '../support/property.js';
import { checkRecord, runRecord } from '../support/records.js';

/** The behaviours with that standing, and how many of them run on the host device. */
const countsOn = (page, standing) =>
  new RegExp(`^\\| ${standing} +\\|[^|]+\\| (\\d+) +\\| (\\d+) `, 'm').exec(page).slice(1).map(Number);

const specs = join(packageRoot, 'specs');
const sources = readdirSync(specs, { recursive: true })
  .filter((file) => file.endsWith('.ts'))
  .map((file) => ({ file, text: readFileSync(join(specs, file), 'utf8') }));
const checks = sources.flatMap(({ text }) =>
  [...text.matchAll(/^( +)it\((['`])(.+?)\2, .*\{\n([^]*?)\n\1\}\);/gm)].map(([, , , title, body]) => ({
    title,
    body,
  })),
);

describe('the count of behaviours', () => {
  it('has as covered only those that a check can fail', async () => {
    const observed = { title: `a race ${ONLY_OBSERVED}` };
    const checks = [
      checkRecord('MF-01', 'passed'),
      checkRecord('MF-02', 'skipped'),
      checkRecord('MF-03', 'observed', observed),
      checkRecord('MF-03/judged', 'passed'),
      checkRecord('MF-04', 'observed', observed),
      checkRecord('MF-05', 'skipped', observed),
      checkRecord('MF-06', 'skipped', { reason: `${UNOBSERVABLE}: it is gone.` }),
      checkRecord('PF-01', 'passed'),
    ];
    const page = await coveragePage(checks, withRun(new Map(), runRecord(checks)));
    assert.deepEqual(
      ['Judged', 'Only observed', 'Never run'].map((standing) => countsOn(page, standing)),
      [
        [3, 2],
        [2, 1],
        [1, 0],
      ],
    );
  });

  it('is the same in the README as on the coverage page', () => {
    const [page, readme] = [COVERAGE_PAGE, join(packageRoot, 'README.md')].map((file) => readFileSync(file, 'utf8'));
    const stated = /judge \[(\d+) behaviours\][^.]*\.md\)[^.]*observe\s+(\d+)\s+more/.exec(readme);
    assert.deepEqual(stated?.slice(1).map(Number), [countsOn(page, 'Judged')[0], countsOn(page, 'Only observed')[0]]);
  });
});

describe('the levels on which checks have run', () => {
  it('are kept for the levels that a run lacks, and shown for each check of a row', async () => {
    const checks = [
      checkRecord('MF-01', 'passed'),
      checkRecord('MF-01/a', 'skipped'),
      checkRecord('MF-01/b', 'passed'),
    ];
    const known = new Map(checks.map(({ id }) => [id, id.endsWith('a') ? [26, 27, 37] : [30]]));
    assert.match(await coveragePage(checks, withRun(known, runRecord(checks))), /\| 30, 37; \/a: 26 to 27 /);
  });

  it('read back as they were written', () => {
    const sets = fc.subarray(Array.from({ length: 14 }, (_, index) => 24 + index));
    fc.assert(fc.property(sets, (levels) => assert.deepEqual(parseLevels(describeLevels(levels)), levels)));
  });
});

describe('the built-in specs', () => {
  it('say in its title that a check observes and asserts nothing', () => {
    const unjudged = checks.filter(({ body }) => /\bobserve\w*\(/.test(body) && !/\bexpect\w*\(/.test(body));
    assert.ok(unjudged.some(({ title }) => title.startsWith('MF-36 ')));
    assert.deepEqual(
      unjudged.map(({ title }) => title).filter((title) => !title.endsWith(ONLY_OBSERVED)),
      [],
    );
  });

  it('expect something of each value that they observe', () => {
    assert.deepEqual(
      sources.filter(({ text }) => text.includes("'anything'")).map(({ file }) => file),
      [],
    );
  });
});
