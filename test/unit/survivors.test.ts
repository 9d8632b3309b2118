import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { survivorsByProfile } from '../../src/devices/fleet/survivors.js';
import { Teardown } from '../../src/support/teardown.js';

const devices = ['a1', 'b1', 'a2'].map((id) => ({ id, profile: id[0] }));

function readyAllBut(broken, notes = []) {
  const ready = async ({ id }) => (id === broken ? Promise.reject(new Error(`${id} is locked.`)) : id);
  const setUp = { teardown: new Teardown(), progress: { warn: (text) => notes.push(text) } };
  return survivorsByProfile(devices, ready, setUp);
}

describe('a device that does not get ready', () => {
  it('is left out, with a note, when another of its profile does', async () => {
    const notes = [];
    assert.deepEqual(await readyAllBut('a1', notes), ['a2', 'b1']);
    assert.deepEqual(notes, ['Going on with 1 of 2 devices. a1 is locked.']);
  });

  it('is not made up for by those of another profile', () => assert.rejects(readyAllBut('b1'), /b1 is locked/));
});
