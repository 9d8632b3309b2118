import assert from 'node:assert/strict';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { listSpecFiles, planChecks } from '../../src/run/plan.js';
import { findSpecFiles } from '../../src/run/spec-files.js';
import { folderWith } from '../support/folders.js';

const file = (name, ...titles) => ({
  file: name,
  tests: titles.map((title) => ({ titles: ['Suite', title], pending: false })),
});
const ids = (listed, grep?) => planChecks(listed, grep).map(({ id }) => id);

describe('the plan', () => {
  const listed = [
    file('a', 'MF-11 a read', 'MP-04/Idle start', 'no id'),
    file('b', 'SM-01 the class'),
    file('c', 'TV-03 a view'),
  ];

  it('takes ids from titles, and the full title where there is none', () => {
    assert.deepEqual(ids(listed), ['MF-11', 'MP-04/Idle', 'Suite no id', 'SM-01', 'TV-03']);
  });

  it('matches --grep against the id, the title and the suite', () => {
    assert.deepEqual(ids(listed, /^(MF-11|SM-01)$/), ['MF-11', 'SM-01']);
    assert.deepEqual(ids(listed, /Suite TV/), ['TV-03']);
  });

  it('takes a behaviour’s id in --grep for that behaviour, and not for the start of longer ids', () => {
    const both = [file('a', 'MP-10/Idle a', 'MP-10/Error b', 'MP-11 c', 'MP-100 d', 'MP-110/x e', 'MP-120 f')];
    assert.deepEqual(ids(both, /MP-10/), ['MP-10/Idle', 'MP-10/Error']);
    assert.deepEqual(ids(both, /^MP-11/), ['MP-11']);
    assert.deepEqual(ids(both, /MP-110/), ['MP-110/x']);
    assert.deepEqual(ids(both, /MP-12/), ['MP-120']);
    assert.equal(ids(both, /MP-1/).length, 6);
  });

  it('refuses two checks with one id', () => {
    assert.throws(
      () => ids([file('a', 'MF-11 one'), file('b', 'MF-11 two')]),
      /Two checks have the id "MF-11", in a and b/,
    );
  });
});

describe('spec files', () => {
  const folder = folderWith({
    'good.spec.ts':
      "describe('S', () => { const id: string = 'A-1'; it(`${id} x`, () => {}); it.skip('A-2 y', () => {}); });",
    'deep/bad.spec.ts': 'it(',
    'helper.ts': '',
  });

  it('are found by file, folder or glob, without helpers', () => {
    const both = [join(folder, 'deep/bad.spec.ts'), join(folder, 'good.spec.ts')];
    for (const pattern of ['.', '**/*.ts', folder]) assert.deepEqual(findSpecFiles([pattern], folder), both);
    assert.throws(() => findSpecFiles(['missing/*.ts'], folder), /No spec file matches "missing\/\*\.ts"/);
  });

  it('are loaded for their checks, and one that does not load is named', async () => {
    const [bad, good] = await listSpecFiles(findSpecFiles(['.'], folder));
    assert.deepEqual(
      planChecks([good]).map(({ id, pending }) => [id, pending]),
      [
        ['A-1', false],
        ['A-2', true],
      ],
    );
    assert.throws(() => planChecks([bad]), { name: 'InputError', message: /bad\.spec\.ts could not be loaded/ });
  });
});
