import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { Permissions } from '../../src/devices/host/permissions.js';
import { folderWith } from '../support/folders.js';

const [INTERNET, RECORD_AUDIO, CAMERA, DUMP] = ['INTERNET', 'RECORD_AUDIO', 'CAMERA', 'DUMP'].map(
  (name) => `android.permission.${name}`,
);
const asking = (...names) => new Permissions('an.app', names, join(folderWith(), 'granted'));
const listed = ({ file }) => readFileSync(file, 'utf8').split('\n');

describe("a package's permissions on the host device", () => {
  it('are the normal ones at first, and never one that needs a signature', () => {
    const permissions = asking(INTERNET, RECORD_AUDIO, DUMP);
    assert.deepEqual(listed(permissions), [INTERNET]);
    permissions.setAll(() => true);
    assert.deepEqual(listed(permissions), [INTERNET, RECORD_AUDIO]);
  });

  it('can be changed only if they were asked for, and are granted at run time', () => {
    const permissions = asking(INTERNET, RECORD_AUDIO);
    assert.throws(() => permissions.set(CAMERA, true), /has not requested permission/);
    assert.throws(() => permissions.set(INTERNET, false), /not a changeable permission type/);
    assert.deepEqual(listed(permissions), [INTERNET]);
  });
});
