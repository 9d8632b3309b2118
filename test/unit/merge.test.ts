import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { copyPart } from '../../src/record/merge-files.js';
import { mergeRecords } from '../../src/record/merge-records.js';
import { filesUnder } from '../../src/support/files.js';
import { folderWith } from '../support/folders.js';
import { droidproof, newRunFolder, readRunFolder } from '../support/processes.js';
import { checkRecord, hostRecord, runOnDay } from '../support/records.js';

function shard(index, more = {}, profile = hostRecord.profile) {
  const head = { shard: { index, count: 2, split: 's' }, devices: [{ ...hostRecord, profile }], commit: { sha: 'a' } };
  return runOnDay(index, [checkRecord(`A-${index}`, 'passed', { profile })], { ...head, ...more });
}
const merged = (...runs) => mergeRecords(runs.map((run, index) => ({ folder: `folder${index}`, run })));

describe('merging', () => {
  it('joins the shards of several profiles, under one id whatever their order', () => {
    const shards = [shard(1), shard(2), shard(1, {}, 'other'), shard(2, {}, 'other')];
    const run = merged(...shards);
    assert.deepEqual([run.complete, run.checks.length, run.devices.length, run.shard], [true, 4, 2, undefined]);
    assert.equal(merged(...shards.reverse()).id, run.id);
  });

  it('is incomplete without a shard of any profile, or with one that was cut short', () => {
    const { complete, error } = merged(shard(1), shard(2), shard(1, {}, 'other'));
    assert.deepEqual([complete, error], [false, 'Shard 2/2 of other is missing, and its checks with it.']);
    assert.equal(merged(shard(1), shard(2, { complete: false, error: 'No adb.' })).error, 'folder1: No adb.');
  });

  const clashes = [
    [/Shard 1\/2 of host-api37 is given twice: folder0 and folder1/, shard(1)],
    [/number of shards \(2 and 3\)/, shard(2, { shard: { index: 2, count: 3 } })],
    [/number of shards \(2 and none\)/, shard(2, { shard: undefined })],
    [/split of the spec files/, shard(2, { shard: { index: 2, count: 2, split: 't' } })],
    [/commit \(a and b\)/, shard(2, { commit: { sha: 'b' } })],
    [/selection of checks/, shard(2, { selection: '--grep A' })],
    [/A-1 on host-api37 is given twice/, shard(2, { checks: shard(1).checks })],
  ];
  for (const [words, other] of clashes) {
    it(`refuses: ${words.source}`, () => assert.throws(() => merged(shard(1), other), words));
  }

  it('copies attachments and logs apart, and nothing from outside a run', () => {
    const out = folderWith();
    const paths = ['attachments/a.txt', 'index.html', '../run/attachments/a.txt', '../secret', 'link', 'absent'];
    const attachments = paths.map((path) => ({ name: path, type: 'text/plain', path }));
    const [, second] = [1, 2].map((index) => {
      const own = ['attachments/a.txt', 'index.html', 'logs/a.log'].map((path) => [`run/${path}`, `part ${index}`]);
      const outer = folderWith({ secret: 'secret', ...Object.fromEntries(own) });
      for (const link of ['run/link', 'run/logs/link']) symlinkSync(join(outer, 'secret'), join(outer, link));
      symlinkSync(outer, join(outer, 'run/logs/up'));
      const run = shard(index, {
        checks: [checkRecord('A-1', 'failed', { attempts: [{ status: 'broken', attachments }] })],
      });
      return copyPart({ folder: join(outer, 'run'), run }, index, out).run;
    });
    const contents = (files) =>
      files
        .map((file) => readFileSync(file, 'utf8'))
        .sort()
        .join();
    assert.equal(
      contents(second.checks[0].attempts[0].attachments.map(({ path }) => join(out, path))),
      'part 2,part 2,part 2',
    );
    assert.equal(contents(filesUnder(out)), 'part 1,part 1,part 1,part 2,part 2,part 2');
    assert.deepEqual([readdirSync(out), second.notes.length], [['attachments', 'logs'], 3]);
  });
});

describe('the merge command', () => {
  const [first, second] = [1, 2].map((index) => folderWith({ 'run.json': JSON.stringify(shard(index)) }));

  it('writes the reports and the job summary, and gives history one run', async () => {
    const [out, history, job] = [newRunFolder(), folderWith(), join(folderWith(), 'job.md')];
    const { code } = await droidproof(['merge', first, second, '--out', out, '--history', history], {
      env: { GITHUB_STEP_SUMMARY: job },
    });
    assert.equal(code, 0);
    assert.deepEqual(readdirSync(history), [`${readRunFolder(out).run.id}.json`]);
    assert.match(readFileSync(job, 'utf8'), /droidproof: Passed\n\n2 passed/);
    assert.ok(existsSync(join(out, 'allure-report/index.html')));
  });

  it('writes nothing when a shard is doubled', async () => {
    const out = newRunFolder();
    assert.deepEqual([(await droidproof(['merge', first, first, '--out', out])).code, existsSync(out)], [2, false]);
  });
});
