import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { describe, it } from 'node:test';
import { shellLine } from '../../src/devices/adb/adb-device.js';
import { parseShellLine, runShell } from '../../src/devices/host/shell/shell.js';
import { fc } from '../support/property.js';
import { withShell } from '../support/systems.js';

const awkward = fc.constantFrom(...'ab =$`"\'\\;&|<>()*?#~!{}\né');
const words = fc.array(fc.string({ unit: awkward }), { minLength: 1, maxLength: 5 });

describe('a shell line', () => {
  it('reaches a real shell as the words that it was made from', withShell, () => {
    fc.assert(
      fc.property(words, (given) => {
        const printed = execFileSync('/bin/sh', ['-c', shellLine(['printf', '%s\\0', ...given])], { encoding: 'utf8' });
        assert.deepEqual(printed.split('\0').slice(0, -1), given);
      }),
      { numRuns: 60 },
    );
  });

  it("reaches the host device's shell as the same words", () => {
    fc.assert(
      fc.property(words, (given) =>
        assert.deepEqual(parseShellLine(shellLine(given)), [{ joiner: ';', words: given }]),
      ),
    );
  });

  it('is split at ;, && and ||', () => {
    assert.deepEqual(parseShellLine('a "b c";d&&e || f ;'), [
      { joiner: ';', words: ['a', 'b c'] },
      { joiner: ';', words: ['d'] },
      { joiner: '&&', words: ['e'] },
      { joiner: '||', words: ['f'] },
    ]);
  });

  it("is piped as by a real shell, with the reader's exit code", { skip: process.platform === 'win32' }, async () => {
    for (const line of [
      'echo abcdef | head -c 3',
      'echo ab | head -c 30; echo c',
      'echo abcdef | head -c 4 | head -c 2 && echo $?',
      'false | head -c 1 && echo a',
      'echo a | false || echo $?',
      'false && echo a | head -c 1; echo b',
    ]) {
      let printed = '';
      const out = (data) => void (printed += data);
      await runShell(line, { system: { apiLevel: 27 }, out, err: assert.fail, hungUp: new Promise(() => {}) });
      assert.equal(printed, execFileSync('/bin/sh', ['-c', line], { encoding: 'utf8' }), line);
    }
  });

  it('is refused when it uses what the host device lacks', () => {
    for (const line of ['a > b', 'a $(b)', 'a &']) assert.throws(() => parseShellLine(line), /does not support/);
  });
});
