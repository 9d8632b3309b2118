import assert from 'node:assert/strict';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { Linter } from 'eslint';
import typescript from 'typescript-eslint';
import config from '../../eslint.config.js';
import { packageRoot } from '../../src/support/package-root.js';

const layout = { ...config.find(({ name }) => name === 'layout'), languageOptions: { parser: typescript.parser } };

function complaintsAbout(file, text) {
  const messages = new Linter({ cwd: packageRoot }).verify(text, layout, join(packageRoot, file));
  return messages.map(({ message }) => message).join('\n');
}

describe("the linter's rules for imports", () => {
  it('refuse each import that the layout forbids, however it is written', () => {
    for (const [file, path, complaint] of [
      ['src/record/a.ts', '../regression/trends.js', /src\/record may import only: support\./],
      ['src/regression/a.ts', '../report/junit.js', /src\/regression may import only/],
      ['src/devices/adb/a.ts', '../../report/junit.js', /src\/devices may import only/],
      ['src/spec/a.ts', '../report/junit.js', /src\/spec may import only/],
      ['src/wdio/a.ts', '../cli/run.js', /src\/wdio may import only/],
      ['src/wdio.ts', './cli/run.js', /src\/wdio may import only/],
      ['src/measure/a.ts', '../index.js', /src\/measure may import only/],
      ['src/run/a.ts', '../../specs/cts.js', /src\/run may import only/],
      ['src/unlisted/a.ts', '../support/text.js', /Add src\/unlisted to the layers/],
      ['src/devices/emulator/a.ts', '../host/faults.js', /An emulator needs nothing/],
      ['src/wdio/own-app/a.ts', '../../devices/host/limits.js', /only a name/],
      ['src/cli/a.ts', '../toolchain/host-runtime.js', /only a name/],
      ['specs/jank/a.spec.ts', '../../src/index.js', /Specs import 'droidproof'/],
      ['specs/jank/a.spec.ts', '../../dist/index.js', /Specs import 'droidproof'/],
      ['src/support/errors.ts', './wait.js', /circle: src\/support\/errors.ts -> \S+\/wait.ts -> \S+\/errors.ts/],
      ['src/wdio/own-app/options.ts', '../own-app-service.js', /closes a circle/],
    ]) {
      for (const form of ['import { a } from P', 'import type { A } from P', 'export * from P', 'await import(P)']) {
        assert.match(complaintsAbout(file, form.replace('P', `'${path}'`)), complaint, `${file}: ${form}`);
      }
    }
  });

  it('let the others through', () => {
    for (const [file, path] of [
      ['src/report/a.ts', '../regression/trends.js'],
      ['src/run/a.ts', '../devices/host/faults.js'],
      ['src/cli/a.ts', '../toolchain/host-levels.js'],
      ['src/devices/fleet/a.ts', '../host/limits.js'],
      ['specs/jank/a.spec.ts', '../support/views.js'],
      ['specs/jank/a.spec.ts', 'droidproof'],
    ]) {
      assert.equal(complaintsAbout(file, `import '${path}';`), '');
    }
  });
});
