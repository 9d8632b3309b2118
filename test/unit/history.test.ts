import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, utimesSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, it } from 'node:test';
import { currentCommit } from '../../src/regression/circumstances.js';
import { findingsOf } from '../../src/regression/findings.js';
import { specDurations } from '../../src/regression/history/durations.js';
import { toEntry } from '../../src/regression/history/entry.js';
import { readSnapshot, runsBefore } from '../../src/regression/history/snapshot.js';
import { addToHistory, historyFolder, readHistory } from '../../src/regression/history/store.js';
import { toJunit } from '../../src/report/junit.js';
import { toMarkdown } from '../../src/report/markdown.js';
import { readRun } from '../../src/record/read-run.js';
import { endWithoutJava } from '../support/ending.js';
import { folderWith } from '../support/folders.js';
import { around, checkRecord, hostRecord, metricRecord, runOnDay } from '../support/records.js';

const machine = { processor: '2 x Quick', load: 0.05 };
const nightly = (day, level = 100 + (day % 3), more = {}) =>
  runOnDay(day, [checkRecord('A-1', 'passed')], { machine, metrics: [metricRecord(around(level, 3))], ...more });
const nights = (count) => Array.from({ length: count }, (_, index) => nightly(index + 1));
const against = (earlier, run) =>
  findingsOf(run, '.', { smallestChanges: [], runs: runsBefore(toEntry(run), earlier.map(toEntry)) });

describe('a slowdown against history', () => {
  it('fails the run, and junit.xml, once five runs show the drift', () => {
    const { verdict, run, comparison, trends } = against(nights(5), nightly(20, 150));
    assert.deepEqual(verdict, { exitCode: 1, headline: 'Regressed' });
    assert.match(toJunit(run, comparison), /<failure message="m regressed against history: 101 to 150 ms/);
    assert.equal(trends.metrics[0].moved.run, 5);
  });

  const doubts = [
    [/5 earlier runs/, nights(4), {}],
    [/busier than usual/, nights(5), { machine: { ...machine, load: 0.6 } }],
    [/another processor/, nights(5), { machine: { ...machine, processor: '2 x Slow' } }],
    [/another number of devices/, nights(5), { devices: [hostRecord, { ...hostRecord, id: 'twin' }] }],
    [/other --iterations/, nights(5), { metrics: [metricRecord(around(150, 9))] }],
    [/ran other checks too/, nights(5), { selection: '--grep A' }],
    [/drift from run to run/, nights(5), { metrics: [metricRecord(around(107, 3))] }],
  ];
  for (const [reason, earlier, more] of doubts) {
    it(`is shown but passes where: ${reason.source}`, () => {
      const { verdict, comparison } = against(earlier, nightly(20, 150, more));
      assert.deepEqual(
        [verdict.exitCode, comparison.verdict, comparison.metrics[0].apparent],
        [0, 'inconclusive', 'regressed'],
      );
      assert.match(comparison.metrics[0].reason, reason);
    });
  }
});

describe('trends', () => {
  it('name the run and commit where a metric moved, and since when a check fails', () => {
    const statuses = 'passed failed passed passed passed passed failed broken failed failed'.split(' ');
    const runs = statuses.map((status, index) =>
      nightly(index + 1, (index < 6 ? 100 : 140) + (index % 2), {
        checks: [checkRecord('A-1', status)],
        commit: { sha: `c${index}` },
      }),
    );
    const findings = against(runs.slice(0, -1), runs.at(-1));
    const { runs: stamps, metrics, failures } = findings.trends;
    assert.deepEqual([stamps[metrics[0].moved.run].commit.sha, metrics[0].moved.isWorse], ['c6', true]);
    assert.deepEqual(failures, [{ id: 'A-1', profile: 'host-api37', run: 6, lastPassed: 5 }]);
    assert.match(toMarkdown(findings), /failed: A-1 .*, since 20260107-020000-aaaa \(commit c6\)/);
  });
});

describe('the history folder', () => {
  it('is under reports/ only for a run that is', () => {
    const usual = resolve('reports/history');
    const cases = [
      [usual],
      [usual, 'reports/a'],
      [undefined, 'elsewhere'],
      [undefined, 'reports/history'],
      [undefined, 'reports/a', false],
      [resolve('h'), 'elsewhere', 'h'],
    ];
    for (const [expected, out, history] of cases) assert.equal(historyFolder({ out, history }), expected);
  });

  it('takes no run with a fault, no interrupted run and no shard', async () => {
    const history = folderWith();
    const unfit = [
      { devices: [{ ...hostRecord, faults: ['slow-prepare'] }] },
      { complete: false },
      { shard: { index: 1, count: 2 } },
    ];
    for (const [index, more] of [{}, ...unfit].entries())
      await endWithoutJava(nightly(index + 1, 100, more), { history });
    assert.deepEqual(readdirSync(history), ['20260101-020000-aaaa.json']);
  });

  it('names a damaged or newer file, and neither overwrites nor prunes it', async () => {
    const files = {
      '20260101-020000-aaaa.json': '{"format": 1, "id',
      '20250101-020000-aaaa.json': '{"format": 2}',
      'notes.txt': 'mine',
    };
    const history = folderWith(files);
    for (const day of [1, 2, 3]) {
      const { warnings } = await endWithoutJava(nightly(day), { history, keepRuns: 1 });
      assert.match(warnings.join(), /20250101-020000-aaaa\.json has format 2.*20260101-020000-aaaa\.json is damaged/);
    }
    assert.deepEqual(readdirSync(history), [...Object.keys(files), '20260103-020000-aaaa.json'].sort());
    for (const [name, content] of Object.entries(files))
      assert.equal(readFileSync(join(history, name), 'utf8'), content);
  });

  it('keeps both of two runs that end at once, and passes over what a killed one left', () => {
    const drafts = ['20260101-020000-aaaa.json.1.tmp', '20260101-020000-bbbb.json.2.tmp'];
    const history = folderWith(Object.fromEntries(drafts.map((name) => [name, '{"form'])));
    utimesSync(join(history, drafts[0]), 0, 0);
    const seenByBoth = readHistory(history);
    for (const day of [2, 3]) addToHistory(history, toEntry(nightly(day)), seenByBoth.runs, 5);
    assert.deepEqual(seenByBoth.problems, []);
    assert.deepEqual(readdirSync(history), [drafts[1], '20260102-020000-aaaa.json', '20260103-020000-aaaa.json']);
  });

  it('does not let partial runs push out whole ones', async () => {
    const history = folderWith();
    for (const day of [1, 2, 3, 4])
      await endWithoutJava(nightly(day), { history, keepRuns: 2, selection: day > 1 ? '--grep A' : undefined });
    assert.deepEqual(
      readHistory(history).runs.map(({ id }) => id[7]),
      ['1', '3', '4'],
    );
  });

  it('is not needed to make the same reports again, and Java is needed only for Allure', async () => {
    const history = folderWith();
    await endWithoutJava(nightly(1), { history });
    const { folder, warnings, verdict } = await endWithoutJava(nightly(2, 130), {
      history,
      smallestChange: [{ share: 0.5 }],
    });
    assert.match(warnings.join(), /Allure report could not be written. There is no Java.\nThe results are kept/);
    assert.equal(verdict.exitCode, 3);
    rmSync(history, { recursive: true });
    const again = toMarkdown(findingsOf(readRun(folder), folder, readSnapshot(folder)));
    assert.equal(again, readFileSync(join(folder, 'summary.md'), 'utf8'));
    assert.match(again, /unchanged: m 101 to 130 ms/);
  });

  it('counts a merged run in place of its parts', () => {
    const [part, merged] = [nightly(1), nightly(2, 100, { parts: [nightly(1).id] })];
    assert.deepEqual(
      against([part, merged], nightly(3)).history.map(({ id }) => id),
      [merged.id],
    );
  });
});

describe('the duration of a spec file', () => {
  it('is the median of recent runs that ran all of it', () => {
    const taking = (durationMs, more, status = 'passed') =>
      toEntry(
        runOnDay(
          1,
          ['A-1', 'A-2'].map((id) => checkRecord(id, status, { file: 'a.spec.ts', durationMs })),
          more,
        ),
      );
    const history = [
      taking(100),
      taking(900),
      taking(200),
      taking(1, { selection: '--grep A' }),
      taking(0, {}, 'broken'),
    ];
    assert.deepEqual([...specDurations(history)], [['a.spec.ts', 400]]);
  });
});

describe('the commit', () => {
  it('comes from git, or else from CI', async () => {
    const folder = folderWith();
    const env = { CI_COMMIT_SHA: 'abc', CI_COMMIT_REF_NAME: 'main' };
    assert.deepEqual(await currentCommit(folder, env), { sha: 'abc', branch: 'main' });
    const git = (...args) =>
      execFileSync('git', ['-c', 'user.name=t', '-c', 'user.email=t@example.com', ...args], {
        cwd: folder,
        encoding: 'utf8',
      });
    git('init', '-q', '-b', 'work');
    git('commit', '-q', '--allow-empty', '--no-gpg-sign', '-m', 'Start');
    assert.deepEqual(await currentCommit(folder, env), { sha: git('rev-parse', 'HEAD').trim(), branch: 'work' });
  });
});
