// Plain Mocha is the judge here: the same generated files run under its own command, and under droidproof.
import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { before, describe, it } from 'node:test';
import { packageFolder } from '../../src/support/package-folder.js';
import { folderWith } from '../support/folders.js';
import { generateSpecs } from '../support/generated-specs.js';
import { runSpecs, start } from '../support/processes.js';

const files = generateSpecs(Number(process.env.TEST_SEED ?? 20261219), Number(process.env.TEST_FILES ?? 30));
const cwd = folderWith(files);
const isRed = ({ status }) => status === 'failed' || status === 'broken';
const idOf = (title) => /G-\d+/.exec(title)?.[0];
const nameOf = (title) => /H\d+/.exec(title)?.[0];

function mocha(file, env) {
  const args = [join(packageFolder('mocha'), 'bin/mocha.js'), '--reporter', 'json', '--timeout', '180000', file];
  return start(process.execPath, args, { cwd, env }).ended;
}

/** Mocha blames a late error on the wrong test, or gives up. So each test's verdict is taken with those written down. */
async function judge(file) {
  const log = join(cwd, `${file}.log`);
  const { code, stdout, stderr } = await mocha(file, { STRAY_LOG: log });
  const { passes, pending, failures } = JSON.parse(stdout || assert.fail(stderr));
  const strays = existsSync(log) ? readFileSync(log, 'utf8').trim().split('\n').map(JSON.parse) : [];
  const verdicts = new Map(
    Object.entries({ passed: passes, skipped: pending, failed: failures }).flatMap(([verdict, tests]) =>
      tests.filter(({ title }) => !nameOf(title)).map(({ title }) => [idOf(title), verdict]),
    ),
  );
  const isRedAsWritten = strays.length > 0 ? (await mocha(file)).code !== 0 : code !== 0;
  return { file, verdicts, failures, strays, isRedAsWritten, hooks: failures.filter(({ title }) => nameOf(title)) };
}

describe('generated specs, under Mocha and under droidproof', () => {
  const judged = [];
  let result;
  const checksOf = (file) => result.run.checks.filter((check) => check.file === file);
  const shown = (file, what) => `${JSON.stringify(what)} in ${file}:\n${files[file]}`;

  before(async () => {
    const running = runSpecs(['--spec', '.'], { cwd });
    for (const file of Object.keys(files)) judged.push(await judge(file));
    result = await running;
  });

  it('has every kind of ending, and each check once, on one worker', () => {
    const count = (of) => judged.flatMap(of).length;
    const verdicts = (wanted) => count(({ verdicts }) => [...verdicts.values()].filter((one) => one === wanted));
    const counts = [...['passed', 'failed', 'skipped'].map(verdicts), count((f) => f.hooks), count((f) => f.strays)];
    assert.ok(Math.min(...counts) >= 10, String(counts));
    assert.equal(
      result.run.checks.length,
      Object.values(files)
        .join('')
        .match(/'G-\d+ t'/g).length,
    );
    assert.deepEqual([result.code, result.run.complete, result.run.notes], [1, true, undefined], result.stderr);
  });

  it('fails each test that Mocha fails, with its own error', () => {
    for (const { file, failures, strays } of judged) {
      for (const { title, err } of failures.filter(({ title }) => !nameOf(title))) {
        const check = result.check(idOf(title));
        assert.equal(check.status, 'failed', shown(file, check));
        const [words] = /G-\d+!|Timeout of \d+ms|overspecified/.exec(err.message) ?? [];
        const hasStray = strays.some(({ maker }) => maker === title);
        if (words && !hasStray) assert.ok(check.reason.includes(words), shown(file, check));
      }
    }
  });

  it('names each hook that Mocha fails, in a check that is not green', () => {
    for (const { file, hooks } of judged) {
      for (const { title } of hooks) {
        const bearers = checksOf(file).filter(({ reason }) => reason?.includes(`hook: ${nameOf(title)} `));
        assert.ok(bearers.length > 0 && bearers.every(isRed), shown(file, title));
        if (/^"\w+ each/.test(title)) assert.equal(result.check(idOf(title)).status, 'failed', shown(file, title));
      }
    }
  });

  it('fails the check that made a late error', () => {
    for (const { file, strays } of judged) {
      for (const stray of strays) {
        const suspects = stray.maker ? [result.check(idOf(stray.maker))] : checksOf(file);
        assert.ok(suspects.some(isRed), shown(file, stray));
      }
    }
  });

  it('passes or skips what Mocha does, but for a failure of its own hooks or its own making', () => {
    for (const { file, verdicts, hooks, strays } of judged) {
      for (const check of checksOf(file)) {
        const verdict = verdicts.get(check.id);
        if (verdict === undefined) assert.notEqual(check.status, 'passed', shown(file, check));
        if (verdict === undefined || verdict === check.status) continue;
        // A failure stands when Mocha's next try is skipped.
        if (verdict === 'skipped' && check.attempts?.some(({ status }) => status === 'skipped')) continue;
        const ownHooks = hooks.filter(({ title }) => /^"after all/.test(title) || idOf(title) === check.id);
        const ownStrays = strays.filter(({ maker }) => !maker || idOf(maker) === check.id);
        const causes = [
          ...ownHooks.map(({ title }) => `${nameOf(title)} `),
          ...ownStrays.map(({ name }) => `${name}!`),
        ];
        assert.ok(
          causes.some((cause) => check.reason?.includes(cause)),
          shown(file, { verdict, ...check }),
        );
      }
    }
  });

  it('is red for each file that is red under Mocha as it is written', () => {
    for (const { file, isRedAsWritten } of judged) {
      if (isRedAsWritten) assert.ok(checksOf(file).some(isRed), shown(file, 'green'));
    }
  });
});
