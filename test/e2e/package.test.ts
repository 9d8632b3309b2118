import assert from 'node:assert/strict';
import { cpSync, existsSync, lstatSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { after, before, describe, it } from 'node:test';
import { parseDeviceChoice } from '../../src/devices/fleet/choice.js';
import { serveDevices } from '../../src/devices/remote/served-devices.js';
import { filesUnder } from '../../src/support/files.js';
import { packageRoot } from '../../src/support/package-root.js';
import { plainProgress as progress } from '../../src/support/progress.js';
import { Teardown } from '../../src/support/teardown.js';
import { runNpm } from '../../src/toolchain/npm.js';
import { folderWith } from '../support/folders.js';
import { startMockProxy } from '../support/mock-proxy.js';
import { adbPort, droidproof, readRunFolder, start } from '../support/processes.js';

// In an empty folder, init packs this checkout and depends on the tarball. That one install serves every test here.
const project = folderWith();
const installed = join(project, 'node_modules/droidproof');
// Neither service may send it anything that is meant for loopback.
const proxy = await startMockProxy();

const npx = (args, { cwd = project, env = {} } = {}) => start('npx', ['--no', '--', ...args], { cwd, env }).ended;
const statuses = ({ run }) => Object.fromEntries(run.checks.map(({ id, status }) => [id, status]));

const all = (value, ids) => Object.fromEntries(ids.split(' ').map((id) => [id, value]));

function assertExit({ code, stdout, stderr }, expected = 0) {
  assert.equal(code, expected, stdout + stderr);
}

function changedSince(time) {
  const isChanged = (name) => lstatSync(join(project, name)).ctimeMs > time;
  return readdirSync(project, { recursive: true }).filter(isChanged);
}

describe('the package, installed from its tarball', () => {
  after(proxy.close);
  before(async () => {
    assertExit(await droidproof(['init'], { cwd: project }));
    await runNpm(['install', '--prefer-offline', '--engine-strict', '--no-audit', '--no-fund'], project);
  });

  it('is never asked of the registry, and holds what it reads', () => {
    const { devDependencies } = JSON.parse(readFileSync(join(project, 'package.json'), 'utf8'));
    assert.match(devDependencies.droidproof, /^file:droidproof-.*\.tgz$/);
    const wanted = ['.mvn', 'android-fixture-app', 'docs', 'farms', 'host-device', 'java-tools', 'specs', 'template']
      .flatMap((folder) => filesUnder(join(packageRoot, folder)).map((file) => relative(packageRoot, file)))
      .filter((file) => !file.split(sep).includes('target'));
    const missing = [...wanted, 'mvnw', 'run.schema.json'].filter((file) => !existsSync(join(installed, file)));
    assert.deepEqual(missing, []);
  });

  it("runs the project's spec and a built-in one, in plain text, and writes only its reports", async () => {
    const [began, temporary] = [Date.now(), folderWith()];
    const specs = ['--spec', 'specs', '--spec', 'node_modules/droidproof/specs/memory-file'];
    const args = ['droidproof', 'run', '--device', 'host', ...specs, '--grep', 'EX-|MF-11$', '--json'];
    const result = await npx(args, { env: { TMPDIR: temporary } });
    assertExit(result);
    const run = JSON.parse(result.stdout);
    assert.deepEqual(statuses({ run }), all('passed', 'EX-1 EX-2 EX-3 EX-4 MF-11'));
    assert.ok(!result.stderr.includes('\x1b'));
    assert.ok(['index.html', 'allure-report'].every((name) => existsSync(join(project, 'reports', run.id, name))));
    const elsewhere = changedSince(began).filter((name) => !name.startsWith('reports'));
    assert.deepEqual(elsewhere, []);
    assert.deepEqual(
      readdirSync(temporary).filter((name) => name.startsWith('tsx')),
      [],
    );
  });

  it("adds to a CommonJS project, keeps its files, and runs its specs and Java under WebdriverIO's command", async () => {
    const cwd = join(project, 'common js');
    const own = {
      'package.json': '{ "type": "commonjs" }',
      'wdio.conf.js': 'exports.config = {};',
      'droidproof.config.ts': `import { defineConfig } from 'droidproof';
        import { java } from './java.js';
        export default defineConfig({ devices: ['host'], out: 'run', java });`,
    };
    cpSync(join(packageRoot, 'test/projects/own-java'), cwd, { recursive: true });
    for (const [name, text] of Object.entries(own)) writeFileSync(join(cwd, name), text);
    assertExit(await npx(['droidproof', 'init'], { cwd }));
    for (const [name, text] of Object.entries(own)) assert.equal(readFileSync(join(cwd, name), 'utf8'), text);
    assertExit(await npx(['wdio', 'run', 'wdio.droidproof.conf.ts'], { cwd, env: proxy.env }));
    assert.deepEqual(proxy.seen, []);
    const recorded = readRunFolder(join(cwd, 'run'));
    assert.deepEqual(statuses(recorded), {
      ...all('passed', 'EX-1 EX-2 OWN-1 OWN-2 OWN-3 OWN-4 OWN-5 OWN-6 OWN-7 OWN-8 OWN-9'),
      ...all('skipped', 'SKIP-1 SKIP-2 SKIP-3 SKIP-4'),
    });
    assert.match(recorded.check('SKIP-2').reason, /native code of android.opengl.ETC1.getEncodedDataSize/);
    assert.deepEqual(
      ['OWN-1', 'OWN-2', 'OWN-6'].map((id) => recorded.check(id).evidence),
      ['modelled', 'modelled', 'aosp'],
    );
  });

  describe('in a WebdriverIO project with an app of its own', () => {
    const cwd = join(project, 'own-app');
    const teardown = new Teardown();
    before(() => cpSync(join(packageRoot, 'test/projects/own-app'), cwd, { recursive: true }));
    after(() => teardown.run());

    it('has types, as has the project that init made', async () => {
      const both = { extends: './tsconfig.json', include: ['specs', '*.ts', 'own-app'] };
      const declared = `import { android, probes } from 'droidproof';
        declare module 'droidproof' { interface ProbeClasses { Mine: { twice(count: number): Promise<number> } } }
        // @ts-expect-error
        await probes.Mine.twice('2');
        // @ts-expect-error
        await probes.Pixels.absent();
        // @ts-expect-error
        await (await android.listener<{ onClick: [] }>('android.view.View.OnClickListener')).next('onTouch');`;
      writeFileSync(join(project, 'declared.ts'), declared);
      writeFileSync(join(project, 'both.json'), JSON.stringify(both));
      assertExit(await npx(['tsc', '--project', 'both.json']));
    });

    it('checks frames and pictures with no tool of its own, and approve takes what it recorded', async () => {
      process.env.ANDROID_ADB_SERVER_PORT = String(adbPort);
      const options = { choice: parseDeviceChoice(['host']), faults: [], progress, teardown };
      const [{ appiumPort }] = await serveDevices(options, folderWith());
      const cache = folderWith();
      const env = { TEST_APPIUM_PORT: String(appiumPort), TEST_OUT: 'run', DROIDPROOF_CACHE: cache, ...proxy.env };
      const result = await npx(['wdio', 'run', 'wdio.conf.ts'], { cwd, env });
      assertExit(result, 1);
      assert.deepEqual(proxy.seen, []);
      assert.match(result.stdout, /\.FF\.\.F\./);
      assert.match(result.stdout, /droidproof's report: run.index\.html/);
      const recorded = readRunFolder(join(cwd, 'run'));
      assert.deepEqual(statuses(recorded), {
        'the app looks as approved': 'failed',
        'the app has a button as approved': 'failed',
        'the app has a button like a file': 'passed',
        'the app draws': 'passed',
        'the app is not another app': 'failed',
        'the app has no bridge': 'passed',
      });
      assert.match(recorded.check('the app is not another app').reason, /not measured/);
      assert.deepEqual(filesUnder(cache), []);

      assertExit(await npx(['droidproof', 'approve', 'run'], { cwd }));
      const again = ['wdio', 'run', 'wdio.conf.ts', '--mochaOpts.grep', 'button as approved'];
      assertExit(await npx(again, { cwd, env: { ...env, TEST_OUT: 'again' } }));
      assert.deepEqual(Object.values(statuses(readRunFolder(join(cwd, 'again')))), ['passed']);
    });
  });
});
