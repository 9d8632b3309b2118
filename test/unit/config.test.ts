import assert from 'node:assert/strict';
import { join, relative } from 'node:path';
import { describe, it } from 'node:test';
import { createProgram } from '../../src/cli/program.js';
import { settingsOf } from '../../src/cli/run.js';
import { runOptions } from '../../src/config/run-options.js';
import { SETTINGS } from '../../src/config/settings.js';
import { findSpecFiles } from '../../src/run/spec-files.js';
import { settingsFrom, startRunInLauncher } from '../../src/wdio/launcher.js';
import { folderWith } from '../support/folders.js';
import { droidproof } from '../support/processes.js';

const FILE = 'droidproof.config.ts';
const exporting = (settings) => ({ [FILE]: `export default ${settings};` });

/** What the command would be given, in a folder with those files. */
async function flagsOf(args, files) {
  process.chdir(folderWith(files));
  const program = createProgram();
  const command = program.commands.find((known) => known.name() === args[0]).action(() => undefined);
  await program.parseAsync(args, { from: 'user' });
  return command.opts();
}

describe('the config file', () => {
  it('has a key for every flag of run but --json and --config', () => {
    const { options } = createProgram().commands.find((command) => command.name() === 'run');
    const flags = new Set(options.map(({ long }) => long.replace('--no-', '--')));
    const covered = [...Object.values(SETTINGS).flatMap(({ flag }) => flag ?? []), '--json', '--config'];
    assert.deepEqual([...flags].sort(), covered.sort());
  });

  it('gives what the same flags would', async () => {
    const settings = `{ devices: ['host', 'api:35'], specs: ['a', 'b/*.ts'], grep: 'MF-1.', shard: '2/4', durations: 'old',
      retries: 0, iterations: 5, faults: ['x'], strict: true, out: 'o', history: false, keepRuns: 9,
      smallestChanges: ['2,5%', 'p.*=9%'], emulator: { acceptLicences: true, gpu: 'host', bootLimit: 1, waitLimit: 2 } }`;
    const flags = `run --device host --device api:35 --spec a --spec b/*.ts --grep MF-1. --shard 2/4 --durations old
      --retries 0 --iterations 5 --fault x --strict --out o --no-history --keep-runs 9 --smallest-change 2.5%
      --smallest-change p.*=9% --accept-licences --gpu host --boot-limit 1 --wait-limit 2`;
    const typed = await flagsOf(flags.split(/\s+/), {});
    assert.deepEqual(await flagsOf(['run'], exporting(settings)), typed);

    const { emulator, ...served } = runOptions(await settingsFrom({}, '.'), []);
    const { emulator: flat, ...commanded } = runOptions(settingsOf(typed), []);
    assert.deepEqual(commanded, { ...served, ...emulator });
    assert.deepEqual({ ...flat, ...emulator }, flat);
  });

  it('leaves the defaults where it is silent', async () => {
    const { devices, faults, iterations, retries } = runOptions(
      settingsOf(await flagsOf(['run'], exporting('{}'))),
      [],
    );
    assert.deepEqual({ devices, faults, iterations, retries }, { devices: [], faults: [], iterations: 3, retries: 0 });
  });

  it('passes on a key that has no flag, to the commands that share it', async (t) => {
    SETTINGS['extra.folder'] = { kind: 'text', isPath: true, sharedWith: ['play'] };
    t.after(() => delete SETTINGS['extra.folder']);
    const files = { 'ci/c.ts': "export default { extra: { folder: 'java' } };" };
    const given = async (...args) => await flagsOf([...args, '--config', 'ci/c.ts'], files);
    assert.deepEqual(runOptions(settingsOf(await given('run')), []).extra, { folder: 'ci/java' });
    assert.deepEqual((await given('play', 'a.mp4')).extra, { folder: 'ci/java' });
    assert.equal((await given('grid')).extra, undefined);
  });

  it('loses to a flag, and its lists are not added to', async () => {
    const files = exporting("{ devices: ['api:35'], retries: 2, history: 'h', iterations: 7, strict: true }");
    const flags = await flagsOf(['run', '--device', 'host', '--retries', '0', '--no-history', '--no-strict'], files);
    assert.deepEqual(flags, { device: ['host'], retries: 0, history: false, iterations: 7, strict: false });
  });

  it('has paths from its own folder, and may import and await', async () => {
    const files = {
      'ci/other.mts':
        "import { out } from './shared.js';\nexport default { specs: ['../specs/*.ts'], out: await out };",
      'ci/shared.ts': "export const out: Promise<string> = Promise.resolve('runs/1');",
      ...exporting('{ retries: 1 }'),
    };
    const flags = await flagsOf(['run', '--config', 'ci/other.mts'], files);
    assert.deepEqual(flags, { config: 'ci/other.mts', spec: ['specs/*.ts'], out: 'ci/runs/1' });
  });

  it('gives another command only what means the same there', async () => {
    const files = exporting("{ devices: ['host'], out: 'o', faults: ['x'], strict: true, emulator: { gpu: 'host' } }");
    assert.deepEqual(await flagsOf(['play', 'a.mp4'], files), { device: ['host'], gpu: 'host' });
    assert.deepEqual(await flagsOf(['grid'], files), { gpu: 'host' });
    assert.deepEqual(await flagsOf(['compare', 'a'], files), { strict: true });
    assert.deepEqual(await flagsOf(['selfcheck'], files), {});
    assert.deepEqual(await flagsOf(['measure', 'a.b', 'true'], exporting('{ iterations: 7 }')), {});
  });

  it('reads the same however it was saved, and as CommonJS', async () => {
    const text = '// é\r\nconst grep: RegExp = /é/gi;\r\nexport default { grep };\r\n';
    const utf16 = Buffer.from(`\uFEFF${text}`, 'utf16le');
    for (const content of [text, `\uFEFF${text}`, utf16, utf16.subarray(2), Buffer.from(utf16).swap16()]) {
      assert.deepEqual(await flagsOf(['run'], { [FILE]: content }), { grep: /é/i });
    }
    const files = { 'droidproof.config.cjs': 'module.exports = { retries: 1 };' };
    assert.deepEqual(await flagsOf(['run'], files), { retries: 1 });
  });

  it('is refused with the cause and a remedy', async () => {
    for (const [files, message] of [
      [exporting('{ retrys: 1 }'), /Unknown key "retrys" in droidproof.config.ts. Did you mean "retries"\?/],
      [exporting("{ device: ['host'] }"), /Did you mean "devices"/],
      [exporting("{ 'keep-runs': 1 }"), /Did you mean "keepRuns"/],
      [exporting("{ gpu: 'host' }"), /Did you mean "emulator.gpu"/],
      [exporting('{ emulator: { acceptLicenses: true } }'), /Did you mean "emulator.acceptLicences"/],
      [exporting("{ capabilities: { accessKey: 'hunter2' } }"), /capabilities is wrong\. .* named with its prefix/],
      [exporting("{ capabilities: { 'a:b': { c: () => 1 } } }"), /an object of JSON values/],
      [exporting("{ capabilities: ['a:b'] }"), /an object of JSON values/],
      [exporting('{ emulators: {} }'), /Did you mean "emulator"/],
      [exporting('{ emulator: true }'), /emulator must be an object, with any of these keys: acceptLicences, gpu/],
      [exporting('{ reporters: [] }'), /There are: devices, specs/],
      [exporting("{ devices: 'host' }"), /devices is 'host'. Give a list/],
      [exporting("{ strict: 'false' }"), /Give true or false/],
      [exporting('{ iterations: 0 }'), /iterations is 0. Give a whole number from 1/],
      [exporting("{ emulator: { gpu: 'fast' } }"), /swiftshader/],
      [exporting('[]'), /must be an object/],
      [exporting('{ a: '), /could not be loaded/],
      [{ [FILE]: 'export const config = {};' }, /no default export/],
      [{ [FILE]: '' }, /no default export/],
      [{ [FILE]: Buffer.from("export default { out: 'é' };", 'latin1') }, /Save the file as UTF-8/],
      [{ [FILE]: ' '.repeat(2 ** 20 + 1) }, /limit of 1 MiB/],
      [{ ...exporting('{}'), 'droidproof.config.js': '' }, /several config files/],
    ]) {
      await assert.rejects(flagsOf(['run'], files), { name: 'InputError', message });
    }
    await assert.rejects(flagsOf(['run', '--config', 'absent.ts'], {}), /There is no config file absent.ts/);
  });

  it("loses to the service's options, which are checked in the same way", async () => {
    const folder = folderWith(exporting("{ devices: ['host'], retries: 2, emulator: { gpu: 'host', bootLimit: 1 } }"));
    process.chdir(folder);
    const settings = await settingsFrom({ devices: [], retries: 1, out: 'o', emulator: { bootLimit: 2 } }, folder);
    assert.deepEqual(settings, { devices: ['host'], retries: 1, out: 'o', emulator: { gpu: 'host', bootLimit: 2 } });
    await assert.rejects(
      settingsFrom({ iteration: 1 }, folder),
      /DroidproofService's options. Did you mean "iterations"/,
    );
  });

  it("is not joined by Mocha's invert or fgrep, which the plan would pass over", async () => {
    for (const mochaOpts of [{ grep: 'MF', invert: true }, { fgrep: 'MF' }]) {
      await assert.rejects(startRunInLauncher({ rootDir: folderWith(), mochaOpts }, {}), /Use mochaOpts\.grep/);
    }
  });
});

describe('the command line', () => {
  it('suggests the flag or the command that was meant', async () => {
    const [flag, command] = await Promise.all([droidproof(['run', '--devise', 'host']), droidproof(['mesure'])]);
    assert.deepEqual([flag.code, command.code], [2, 2]);
    assert.match(flag.stderr, /Did you mean --device\?/);
    assert.match(command.stderr, /Did you mean measure\?/);
  });

  it('finds specs under node_modules only where that is named', () => {
    const [own, installed] = ['specs/a.spec.ts', 'node_modules/p/specs/b.spec.ts'];
    const folder = folderWith({ [own]: '', [installed]: '' });
    const found = (pattern) => findSpecFiles([pattern], folder).map((file) => relative(folder, file));
    for (const pattern of ['.', '**/*.spec.ts']) assert.deepEqual(found(pattern), [join(own)]);
    for (const pattern of ['node_modules/p', 'node_modules/p/*/*']) assert.deepEqual(found(pattern), [join(installed)]);
  });
});
