import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { DOMParser } from '@xmldom/xmldom';
import { readRun } from '../../src/record/read-run.js';
import { compareRuns } from '../../src/regression/compare/compare-runs.js';
import { toEntry } from '../../src/regression/history/entry.js';
import { acceptFailures, cautionsOn } from '../../src/regression/known/acceptance.js';
import { KnownFailures, withKnownFailures } from '../../src/regression/known/known-failures.js';
import { verdictOnComparison } from '../../src/regression/verdict.js';
import { formatSummary } from '../../src/report/summary.js';
import { failingStatement } from '../../src/run/failing-statement.js';
import { endWithoutJava } from '../support/ending.js';
import { folderWith } from '../support/folders.js';
import { droidproof } from '../support/processes.js';
import { checkRecord, hostRecord, runOnDay, runRecord } from '../support/records.js';

const entry = (more) => ({
  check: 'A-1',
  profile: 'host-*',
  failure: ['took <n> ms'],
  reason: 'slow',
  line: 4,
  ...more,
});
const known = new KnownFailures([entry()]);
const failing = (reason, more) => checkRecord('A-1', 'failed', { reason, ...more });
const [same, other, passing] = [failing('took 7 ms'), failing('It crashed.'), checkRecord('A-1', 'passed')];
const good = checkRecord('B-1', 'passed');

async function end(checks, options = {}, more = {}) {
  const findings = await endWithoutJava(runRecord(checks, more), { known, runAllure: undefined, ...options });
  const textOf = (name) => readFileSync(join(findings.folder, name), 'utf8');
  const junit = new DOMParser().parseFromString(textOf('junit.xml'), 'text/xml');
  const messages = (name) => [...junit.getElementsByTagName(name)].map((node) => node.getAttribute('message'));
  const totals = ['failures', 'skipped'].map((name) => Number(junit.documentElement.getAttribute(name)));
  return { ...findings, ...findings.verdict, textOf, messages, totals, summary: formatSummary(findings, false) };
}

describe('a run with known failures', () => {
  it('passes, and every report marks them', async () => {
    const { exitCode, folder, summary, textOf, messages, totals } = await end([same, good]);
    const [{ status, known: mark }] = readRun(folder).checks;
    assert.deepEqual([exitCode, status, mark], [0, 'failed', { reason: 'slow' }]);
    assert.match(summary, /Known +A-1 failed, as is known: slow\n[^]*Passed: 1 passed, 1 known failure$/);
    assert.doesNotMatch(summary, /Problems/);
    assert.match(textOf('summary.md'), /### Known\n\n- A-1 failed, as is known: slow/);
    assert.deepEqual([totals, messages('failure'), messages('skipped')], [[0, 1], [], ['Known failure: slow']]);
  });

  it('fails for another failure of that check, and says how it differs', async () => {
    const { exitCode, summary, textOf, totals } = await end([other, good]);
    assert.deepEqual([exitCode, totals], [1, [1, 0]]);
    assert.match(summary, /Not its known failure \(slow\)\.\s+It has: +It crashed\.\s+in place of: took <n> ms/);
    assert.match(textOf('junit.xml'), /Not its known failure/);
  });

  it('fails for that failure on another profile, and is incomplete if the check broke', async () => {
    assert.equal((await end([{ ...same, profile: 'pixel' }, good])).exitCode, 1);
    assert.equal((await end([{ ...same, status: 'broken' }, good])).exitCode, 3);
  });

  it('reports one that passes, which fails only a strict run', async () => {
    const [lenient, strict] = [await end([passing]), await end([passing], { strict: true })];
    assert.deepEqual([lenient.exitCode, lenient.totals, strict.exitCode, strict.totals], [0, [0, 0], 1, [1, 0]]);
    for (const { summary, textOf } of [lenient, strict])
      for (const text of [summary, textOf('summary.md'), textOf('junit.xml')])
        assert.match(text, /known failure is gone/);
    assert.equal((await end([same, good], { strict: true })).exitCode, 0);
  });

  it('has measured nothing if nothing passed', async () => {
    assert.equal((await end([same])).headline, 'Nothing was measured');
  });

  it('keeps a reason as text', async () => {
    const reason = '<b>[x](y)</b>\n# @all \x1b[31m]]>';
    const { summary, textOf, messages } = await end([same, good], { known: new KnownFailures([entry({ reason })]) });
    assert.ok(!summary.includes('\x1b'));
    assert.doesNotMatch(textOf('summary.md'), /<b>|\[x]|^# |@all/m);
    assert.match(messages('skipped')[0], /^Known failure: <b>\[x]\(y\)<\/b> # @all .*]]>$/);
  });

  it("covers a profile's candidate", () => {
    const exact = new KnownFailures([entry({ check: ' A-1', profile: 'p ' }), entry({ profile: 'q-candidate' })]);
    const covered = ['p', 'p-candidate', 'q', 'q-candidate'].filter((profile) => exact.find({ ...same, profile }));
    assert.deepEqual(covered, ['p', 'p-candidate', 'q-candidate']);
  });

  it('notes entries of no use, but only in a whole run', async () => {
    const stale = new KnownFailures([entry(), entry({ check: 'Z-9', line: 9 }), entry({ profile: 'pixel', line: 14 })]);
    const notesOf = (more) => withKnownFailures(runRecord([same], more), stale).notes;
    assert.deepEqual(notesOf(), [
      'known-failures.json names checks that this run does not have: Z-9 (line 9).',
      'known-failures.json names profiles that this run does not have: pixel (line 14).',
    ]);
    for (const part of [{ selection: '--grep A' }, { shard: { index: 1, count: 2 } }, { complete: false }])
      assert.equal(notesOf(part), undefined);
    assert.equal((await end([same], { known: stale, selection: '--grep A' })).run.notes, undefined);
    assert.deepEqual(notesOf({ notes: notesOf() }), notesOf());
  });

  it('keeps the marks of merged parts, unless a file says otherwise', async () => {
    const { checks } = withKnownFailures(runRecord([same, good]), known);
    assert.equal((await end(checks, { known: undefined })).exitCode, 0);
    assert.equal((await end(checks, { known: new KnownFailures([]) })).exitCode, 1);
  });

  it('has regressed against history only for another failure', async () => {
    const history = folderWith();
    const kinds = [];
    for (const [day, check] of [passing, same, same, other, other].entries()) {
      const { comparison } = await endWithoutJava(runOnDay(day + 1, [check, good]), {
        known,
        history,
        runAllure: undefined,
      });
      kinds.push(comparison?.checks.map(({ kind }) => kind).join());
    }
    assert.deepEqual(kinds, [undefined, '', '', 'newly-failing', '']);
  });

  it('fails a strict comparison when one passes', () => {
    const [base, run] = [same, passing].map((check) => withKnownFailures(runRecord([check, good]), known));
    const comparison = compareRuns(toEntry(run), [toEntry(base)]);
    assert.deepEqual(
      [false, true].map((strict) => verdictOnComparison(comparison, run, strict).exitCode),
      [0, 1],
    );
  });
});

describe('accepting failures', () => {
  const resultsOf = (...given) => acceptFailures(...given).results.map(({ result }) => result);

  it("adds another failure beside the user's entry, and changes only an empty reason", () => {
    const before = [entry(), entry({ check: 'C-1', reason: '' })];
    const run = runRecord([same, { ...other, profile: 'host-api26' }, { ...same, id: 'C-1' }]);
    const { entries } = acceptFailures(run, before, { reason: 'new' });
    const added = { check: 'A-1', profile: 'host-api26', failure: ['It crashed.'], reason: 'new' };
    assert.deepEqual(entries, [entry(), entry({ check: 'C-1', reason: 'new' }), added]);
    assert.deepEqual(acceptFailures(run, entries, { reason: 'newer' }).entries, entries);
  });

  it('names an entry that passes, and leaves it', () => {
    const { entries, results } = acceptFailures(runRecord([passing, good]), [entry()], {});
    assert.deepEqual([entries, results.map(({ result }) => result)], [[entry()], ['passes']]);
  });

  it('refuses what no run would heed', () => {
    assert.deepEqual(resultsOf(runRecord([same], { devices: [{ ...hostRecord, ownApp: true }] }), [], {}), ['refused']);
    assert.deepEqual(resultsOf(runRecord([same], { selection: 'measure a.b 12' }), [], {}), ['refused']);
  });

  it('warns of a fault, a shard and an unfinished run', () => {
    const odd = {
      complete: false,
      shard: { index: 1, count: 2 },
      devices: [{ ...hostRecord, faults: ['freeze-video'] }],
    };
    assert.match(cautionsOn(runRecord([], odd)).join('\n'), /fault freeze-video.*\n.*shard 1 of 2.*\n.*did not finish/);
    assert.deepEqual(cautionsOn(runRecord([])), []);
  });

  it('tells two assertions with the same words apart, wherever their lines move', () => {
    const failureIn = (source, line) => {
      const file = join(folderWith({ 'a b.spec.ts': source }), 'a b.spec.ts');
      const trace = `Error\n    at help (/x/help.ts:1:1)\n    at Context.<anonymous> (${file}?load=2:${line}:9)`;
      const check = failing('Expected: true\nReceived: false', { file, trace });
      return { ...check, statement: failingStatement(check) };
    };
    const source = '  expect(a * 2).toBe(true);\n  expect(b).toBe(true);';
    const accepted = new KnownFailures(acceptFailures(runRecord([failureIn(source, 1)]), [], {}).entries);
    assert.ok(accepted.find(failureIn(`\n\n${source}`, 3)));
    assert.match(accepted.marksOf(failureIn(source, 2)).unlikeKnown.difference, /It fails at: expect\(b\)/);
  });
});

describe('droidproof accept', () => {
  const runs = {
    'a/run.json': JSON.stringify(runRecord([same, good, checkRecord('D-1', 'broken')])),
    'b/run.json': JSON.stringify(runRecord([{ ...other, id: 'A-0' }])),
    'c/run.json': JSON.stringify(runRecord([good])),
  };

  it('loses nothing beside another, and refuses a broken check', async () => {
    const cwd = folderWith(runs);
    const [a, b] = await Promise.all(['a', 'b'].map((run) => droidproof(['accept', run, '--reason', run], { cwd })));
    assert.deepEqual([a.code, b.code], [1, 0]);
    assert.match(a.stdout, /^refused +D-1 on host-api37\. A broken check.*why D-1 is broken$/m);
    assert.deepEqual(JSON.parse(readFileSync(join(cwd, 'known-failures.json'), 'utf8')).failures, [
      { check: 'A-0', profile: 'host-api37', failure: 'It crashed.', reason: 'b' },
      { check: 'A-1', profile: 'host-api37', failure: 'took <n> ms', reason: 'a' },
    ]);
    assert.deepEqual(readdirSync(cwd), ['a', 'b', 'c', 'known-failures.json']);
  });

  it('writes nothing for a run with no failure', async () => {
    const cwd = folderWith(runs);
    const { code, stdout } = await droidproof(['accept', 'c'], { cwd });
    assert.deepEqual(
      [code, stdout, readdirSync(cwd)],
      [0, 'Nothing to accept: no check failed in c.\n', ['a', 'b', 'c']],
    );
  });

  it('refuses a file with a mistake and leaves it, as do run and merge before they start', async () => {
    const cwd = folderWith(runs);
    writeFileSync(join(cwd, 'known-failures.json'), '{\n"format": 1,\n}');
    for (const args of [
      ['accept', 'b'],
      ['merge', 'c', '--out', 'out'],
      ['run', '--device', 'host', '--out', 'out'],
    ]) {
      const { code, stderr } = await droidproof(args, { cwd });
      assert.deepEqual([code, stderr], [2, 'known-failures.json, line 2: There is a comma too many. Remove it.\n']);
    }
    assert.equal(readFileSync(join(cwd, 'known-failures.json'), 'utf8'), '{\n"format": 1,\n}');
    assert.ok(!existsSync(join(cwd, 'out')));
  });
});
