import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { before, describe, it } from 'node:test';
import { isFlaky } from '../../src/record/run-record.js';
import { packageFolder } from '../../src/support/package-folder.js';
import { filesUnder } from '../../src/support/files.js';
import { folderWith } from '../support/folders.js';
import { startMockProxy } from '../support/mock-proxy.js';
import { droidproof, newRunFolder, readRunFolder, runSpecs, start } from '../support/processes.js';
import { assertTitledStatuses, HOOKS_AND_LEFTOVERS } from '../support/titled-statuses.js';

const ONLY = ['--spec', 'test/specs/reported/only.spec.ts'];
const names = ({ attachments = [] }) => attachments.map(({ name }) => name);

describe('hooks, and what checks leave running', () => {
  let result;
  before(async () => (result = await runSpecs(HOOKS_AND_LEFTOVERS)));

  it('gives each check its own result', () => {
    assertTitledStatuses(result.run.checks);
    assert.deepEqual([result.code, result.leftovers], [1, []]);
    assert.match(result.check('H-6').reason, /^Needs .*ashmem/);
    assert.match(result.check('L-3').reason, /nothing awaited it: dropped/);
    assert.match(result.check('L-4').reason, /after its check had ended/);
    assert.match(result.check('L-18').reason, /killed by java.lang.NullPointerException/);
    assert.match(result.check('L-9').reason, /^toMatchPicture was not awaited/);
  });

  it('puts what hooks record with the checks next to them, and nothing of a leftover anywhere', () => {
    assert.deepEqual(names(result.check('H-1')), ['from before', 'from beforeEach', 'the screen']);
    assert.deepEqual(names(result.check('H-2')), ['from beforeEach', 'the screen', 'from after']);
    assert.equal(result.check('H-2').evidence, 'modelled');
    assert.equal(result.check('H-7').attachments[0].type, 'application/vnd.allure.image.diff');
    assert.deepEqual(
      result.run.metrics.map(({ name, check }) => [name, check]),
      [['from.after', 'H-2']],
    );
    assert.deepEqual([names(result.check('L-1')), names(result.check('L-2'))], [['logcat'], []]);
  });

  it("shows a lost set-up as a broken try, and one of Mocha's retries as flaky", () => {
    assert.match(result.check('H-11').attempts[0].reason, /process ended after a before hook/);
    assert.deepEqual(
      result.run.checks.filter(isFlaky).map(({ id }) => id),
      ['L-12'],
    );
  });
});

describe("specs that once came out wrong, under WebdriverIO's command and with a retry", () => {
  const FAILED = {
    'AE-1': /"after each" hook in "afterEach asserts" failed: expect/,
    'AF-1': /"after all" hook in "after fails" failed: clean-up broke/,
    'AW-1': /toThrowJava was not awaited/,
    'AW-2': /toMatchPicture was not awaited/,
    'DN-1': /^a real failure$/,
    'HK-3': /failed: each set-up broke/,
    'HK-5': /failed: each clean-up broke/,
    'TD-1': /^Timeout of 5000ms/,
    'TO-1': /^Timeout of 500ms/,
    'TO-2': /^a real failure$/,
    'TS-1': /^Timeout of 1000ms/,
    'UC-1': /Expected: 2\nReceived: 1$/,
  };
  const BROKEN = {
    'HK-1': /^Not run.*failed: set-up broke/,
    'HK-2': /^Not run.*failed: set-up broke/,
    'HK-4': /^Not run.*failed: each set-up broke/,
    'HK-6': /^Not run.*failed: each clean-up broke/,
  };
  let result;

  before(async () => {
    const folder = newRunFolder();
    const wdio = [join(packageFolder('@wdio/cli'), 'bin/wdio.js'), 'run', 'test/support/wdio.conf.ts'];
    const specs = ['reported', 'retried']
      .flatMap((folder) => filesUnder(`test/specs/${folder}`, '.spec.ts'))
      .flatMap((file) => ['--spec', file]);
    const env = { CI: '', TEST_OUT: folder, TEST_OPTIONS: '{ "retries": 1, "iterations": 1 }' };
    const ended = await start(process.execPath, [...wdio, ...specs, '--mochaOpts.timeout', '5000'], { env }).ended;
    result = { ...ended, ...readRunFolder(folder) };
  });

  it('fails both tries of each that is wrong, for its own reason, and passes the others at once', () => {
    assert.equal(result.code, 1, result.stdout);
    const checks = result.run.checks.filter(({ id }) => !/^(ON-2|R-)/.test(id));
    assert.equal(checks.length, 24);
    for (const { id, status, reason, attempts = [] } of checks) {
      const expected = FAILED[id] ? 'failed' : BROKEN[id] ? 'broken' : 'passed';
      assert.deepEqual([id, status, attempts.map((other) => other.status)], [id, expected, reason ? [expected] : []]);
      if (reason) assert.match(reason, FAILED[id] ?? BROKEN[id]);
    }
  });

  it('lets no retry clear a failure that it does not put to the test again', () => {
    const checks = result.run.checks.filter(({ id }) => id.startsWith('R-'));
    assert.equal(checks.length, 7);
    assertTitledStatuses(checks);
  });

  it("still calls the config's afterTest", () => {
    assert.match(result.stdout, /afterTest heard: DN-1 false/);
    assert.match(result.stdout, /afterTest heard: TO-3 true/);
  });

  it('shows .only in every report, with what it left out', () => {
    const words = /\.only in test.specs.reported.only\.spec\.ts left out ON-2/;
    assert.deepEqual(result.run.only, [{ file: 'test/specs/reported/only.spec.ts', leftOut: ['ON-2'] }]);
    assert.equal(result.check('ON-2').status, 'skipped');
    assert.match(result.stdout, words);
    for (const name of ['summary.md', 'junit.xml'])
      assert.match(readFileSync(join(result.folder, name), 'utf8'), words);
    const allure = readFileSync(join(result.folder, 'allure-report/index.html'), 'utf8');
    const decoded = [...allure.matchAll(/[\w+/]{200,20000}/g)].map(([data]) => Buffer.from(data, 'base64'));
    assert.ok(decoded.some((data) => data.includes('only.spec.ts left out ON-2')));
  });
});

it('.only is refused under CI, before anything starts', async () => {
  const { code, stderr, run } = await runSpecs(ONLY);
  assert.deepEqual([code, run], [2, undefined]);
  assert.match(stderr, /\.only is refused when CI is set.*only\.spec\.ts/);
});

describe('a worker that cannot go on', () => {
  const timesIn = (text, words) => text.split(words).length - 1;

  it('says once why its session was refused, and what to do', async (t) => {
    // The farm exists only behind the proxy, so the run and its workers must all go that way.
    const refusal = { value: { error: 'session not created', message: 'No such device' } };
    const asked = [];
    const proxy = await startMockProxy(({ method }, body) =>
      method === 'GET' ? [200, { value: {} }] : asked.push(JSON.parse(body).capabilities.alwaysMatch) && [500, refusal],
    );
    const files = { 'droidproof.config.ts': "export default { capabilities: { 'appium:udid': 'mine' } };" };
    t.after(proxy.close);
    const args = ['run', '--device', 'http://farm.invalid:4723', '--grep', 'MF-0[12]', '--no-history'];
    const env = { http_proxy: proxy.env.HTTP_PROXY, NO_PROXY: 'invalid:4444' };
    const { code, stdout, stderr } = await droidproof([...args, '--out', newRunFolder()], {
      env,
      cwd: folderWith(files),
    });
    assert.equal(code, 3);
    for (const output of [stdout, stderr]) assert.equal(timesIn(output, 'Appium could not open a session'), 1, output);
    assert.match(stdout, /No such device/);
    assert.equal(asked[0]['appium:udid'], 'mine');
    assert.equal(timesIn(stdout, 'through http_proxy, unless NO_PROXY has farm.invalid'), 1, stdout);
  });

  it('names process.exit, and is not green when that came after the check', async () => {
    const spec = "it('A-1 exits later', () => void setTimeout(() => process.exit(0), 300));";
    const cwd = folderWith({ 'a.spec.js': spec });
    const { code, stdout, check } = await runSpecs(['--spec', '.'], { cwd });
    assert.deepEqual([code, check('A-1').status], [3, 'broken']);
    assert.equal(timesIn(stdout, 'a spec called process.exit(0)'), 1, stdout);
  });
});
