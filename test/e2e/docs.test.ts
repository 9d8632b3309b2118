import assert from 'node:assert/strict';
import { cpSync, existsSync, mkdirSync, symlinkSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { describe, it } from 'node:test';
import { createProgram } from '../../src/cli/program.js';
import { SETTINGS } from '../../src/config/settings.js';
import * as api from '../../src/index.js';
import { encodePng } from '../../src/measure/pictures/picture-files.js';
import { manifest } from '../../src/support/manifest.js';
import { packageRoot } from '../../src/support/package-root.js';
import { commandsIn, pages } from '../support/docs.js';
import { folderWith } from '../support/folders.js';
import { dump, frameAt } from '../support/gfxinfo.js';
import { runSpecs, start, startDroidproof } from '../support/processes.js';

/** Those of other programs, which the docs name by themselves. */
const FOREIGN_FLAGS = ['--no-install', '--', '--mochaOpts.grep', '--default-capabilities', '--allow-insecure'];
const QUICK_COMMANDS = ['frames', 'diff', 'approve', 'init'];

const { commands } = createProgram();
const flagsOf = (command) => [...command.options.map(({ long }) => long), '--help', '--version'];
const blocksOf = (...languages) =>
  pages.flatMap(({ name, blocks }) =>
    blocks.filter(({ language }) => languages.includes(language)).map(({ code }) => ({ name, code })),
  );
const commandLines = blocksOf('sh', 'yaml').flatMap(({ name, code }) =>
  commandsIn(code).map((args) => ({ name, args })),
);

/** Goes as far as the command's own code. */
function parse(args) {
  const program = createProgram();
  for (const command of program.commands) command.action(() => undefined);
  return program.parseAsync(args, { from: 'user' });
}

/** A block that imports nothing is some lines of a check, which has a view with a pattern and its expected picture. */
function asFile(code, index) {
  if (/^export /m.test(code)) return [`examples/${index}.config.ts`, code];
  const check = `import { ${Object.keys(api).join(', ')} } from 'droidproof';
    import { patternPicture as expected, viewWithPattern } from './views.js';
    it('DOC-${index} an example', async () => {\nconst { view } = await viewWithPattern();\n{\n${code}}\n});`;
  return [`examples/${index}.spec.ts`, /^import /m.test(code) ? code : check];
}

/** A project that has this checkout as its droidproof, every example, and the files that the commands name. */
async function exampleProject() {
  const picture = await encodePng(api.gridPicture(40, 40, 2, [0xffff0000, 0xff0000ff]));
  const examples = blocksOf('ts').map(({ code }, index) => asFile(code, index));
  const folder = folderWith({
    ...Object.fromEntries(examples),
    'package.json': '{ "type": "module" }',
    'tsconfig.json': '{ "extends": "./node_modules/droidproof/template/tsconfig.json", "include": ["examples"] }',
    ...{ 'expected.png': picture, 'actual.png': picture, 'dump.txt': dump([frameAt(0), frameAt(1)]) },
  });
  cpSync(join(packageRoot, 'specs/support/views.ts'), join(folder, 'examples/views.ts'));
  for (const name of ['droidproof.config.ts', 'probes']) {
    cpSync(join(packageRoot, 'template', name), join(folder, name), { recursive: true });
  }
  mkdirSync(join(folder, 'node_modules'));
  for (const [name, target] of [['droidproof', '.'], ...['@types', '@wdio'].map((s) => [s, `node_modules/${s}`])]) {
    symlinkSync(join(packageRoot, target), join(folder, 'node_modules', name), 'junction');
  }
  return { cwd: folder, examples };
}

describe('the README and the docs', () => {
  it('link only to files and headings that exist, and the README to every page', () => {
    const targets = pages.flatMap(({ path, name, links }) =>
      links
        .filter((link) => !/^\w+:/.test(link))
        .map((link) => {
          const [file, anchor] = link.split('#');
          return { name, link, anchor, file: file ? resolve(dirname(path), file) : path };
        }),
    );
    const exists = ({ file, anchor }) =>
      anchor ? pages.find(({ path }) => path === file)?.anchors.includes(anchor) : existsSync(file);
    assert.deepEqual(
      targets.filter((target) => !exists(target)),
      [],
    );
    const isListed = ({ path }) => targets.some(({ name, file }) => name === 'README.md' && file === path);
    assert.deepEqual(
      pages
        .slice(1)
        .filter((page) => !isListed(page))
        .map(({ name }) => name),
      [],
    );
  });

  it('give command lines that the parser takes', async () => {
    assert.ok(commandLines.length > 15);
    process.chdir(folderWith());
    for (const { name, args } of commandLines) {
      await assert.doesNotReject(parse(args), `${name}: ${args.join(' ')}`);
    }
  });

  it('name only commands, flags and npm scripts that exist', () => {
    const everyFlag = [...commands.flatMap(flagsOf), ...FOREIGN_FLAGS];
    const wrongIn = (span) => {
      if (span.startsWith('--')) return everyFlag.includes(span.split(/[ =]/)[0]) ? [] : [span];
      return commandsIn(span).flatMap(([name = '--help', ...args]) => {
        const command = commands.find((known) => known.name() === name);
        if (!command) return ['--help', '--version', 'COMMAND'].includes(name) ? [] : [span];
        const own = args.includes('--') ? args.slice(0, args.indexOf('--')) : args;
        return own.filter((word) => word.startsWith('--') && !flagsOf(command).includes(word));
      });
    };
    assert.deepEqual(
      pages.flatMap(({ name, spans }) => spans.flatMap(wrongIn).map((what) => `${name}: ${what}`)),
      [],
    );
    const scripts = pages.flatMap(({ text }) =>
      [...text.matchAll(/npm run (?:-s )?([\w:-]+)/g)].map(([, name]) => name),
    );
    assert.deepEqual(
      scripts.filter((name) => !(name in manifest().scripts)),
      [],
    );
  });

  it('describe every command, flag and key of the config file', () => {
    const words = new Set(pages.flatMap(({ spans }) => spans.flatMap((span) => span.split(/[ =]/))));
    const wanted = [
      ...commands.flatMap((command) => [command.name(), ...command.options.map(({ long }) => long)]),
      ...Object.keys(SETTINGS),
    ];
    assert.deepEqual(
      [...new Set(wanted)].filter((word) => !words.has(word)),
      [],
    );
  });

  it('have examples that compile and run, and quick commands that succeed', async () => {
    const { cwd, examples } = await exampleProject();
    const tsc = await start(process.execPath, [join(packageRoot, 'node_modules/typescript/bin/tsc')], { cwd }).ended;
    assert.equal(tsc.code, 0, tsc.stdout);

    const { run, folder, stderr } = await runSpecs(['--spec', 'examples'], { cwd });
    assert.ok(run?.checks.length >= examples.filter(([name]) => name.endsWith('.spec.ts')).length, stderr);
    // A new project has no baselines, and how fast this machine draws is not the docs' affair.
    const isSound = ({ status, reason }) => status === 'passed' || /^There is no baseline|meet the budget/.test(reason);
    assert.deepEqual(
      run.checks.filter((check) => !isSound(check)),
      [],
    );

    for (const { name, args } of commandLines.filter(({ args: [command] }) => QUICK_COMMANDS.includes(command))) {
      const started = startDroidproof(
        args.map((word) => (word.startsWith('reports/') ? folder : word)),
        { cwd },
      );
      started.child.stdin.on('error', () => undefined).end('I/Choreographer( 7): Skipped 40 frames!\n');
      const { code, stdout, stderr } = await started.ended;
      assert.equal(code, 0, `${name}: ${args.join(' ')}\n${stdout}${stderr}`);
      assert.ok(!(stdout + stderr).includes('\x1b'));
    }

    for (const [file] of examples.filter(([, code]) => code.includes('defineConfig('))) {
      await parse(['run', '--config', join(cwd, file)]);
    }
  });
});
