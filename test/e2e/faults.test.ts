import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { runSpecs } from '../support/processes.js';

describe('faults in the host device', () => {
  it('has exactly the frames that were dropped on purpose missing from every playback', async () => {
    const { check, folder } = await runSpecs(['--fault', 'drop-video-frames', '--grep', 'TV-32', '--iterations', '5']);
    const { path } = check('TV-32').attachments.find(({ name }) => name === 'frames');
    const playbacks = [...readFileSync(join(folder, path), 'utf8').matchAll(/dropped: ([\d ]+);/g)].map(([, list]) =>
      list.split(' ').map(Number),
    );
    assert.equal(playbacks.length, 5);
    // A busy machine drops frames of its own, but not the same one five times.
    const always = playbacks.reduce((common, dropped) => common.filter((frame) => dropped.includes(frame)));
    assert.deepEqual(always, [4, 14, 24, 34, 44, 54]);
  });

  it('passes what is only slow on a slow device, reports its pace, and still sees every tenth frame missing', async () => {
    const faults = ['--fault', 'slow-device', '--fault', 'drop-video-frames'];
    const { check, run, stdout } = await runSpecs([...faults, '--grep', 'TV-32|JK-22|MP-36/h264', '--iterations', '1']);
    for (const id of ['JK-22', 'MP-36/h264-60fps']) assert.equal(check(id).status, 'passed', check(id).reason);
    assert.equal(check('TV-32').status, 'failed');
    assert.match(
      check('TV-32').reason,
      /^(Frames dropped \(at [\d.]+ a second\)|All \d+ playbacks dropped frames (4, )?14)/,
    );
    // The fault's own waits are the least that these can be.
    const { frameMs, readBackFrameMs, callMs } = run.devices[0].calibration;
    assert.ok(frameMs >= 30 && readBackFrameMs >= 41 && callMs >= 9, JSON.stringify(run.devices));
    assert.match(stdout, /Pace +a frame within [\d.]+ ms/);
  });
});
