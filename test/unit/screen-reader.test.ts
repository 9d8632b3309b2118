import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { ScreenReader } from '../../src/devices/adb/screencap.js';
import { encodeShellPacket, ShellPacket } from '../../src/devices/adb/shell-protocol.js';
import { cropPicture } from '../../src/measure/pictures/picture.js';
import { listenOnLoopback } from '../../src/support/ports.js';
import { folderWith } from '../support/folders.js';

const REGION = { left: 2, top: 3, width: 5, height: 4 };
const WHOLE = 'screencap';
const TOP = `screencap | head -c ${16 + 7 * 10 * 4}`;

/** An adb server whose device is this machine's shell, with its `head`, and a `screencap` that prints a file. */
async function deviceFor(test, programs = {}) {
  const cwd = folderWith({ screencap: '#!/bin/sh\nexec cat screen', ...programs }, { mode: 0o755 });
  const lines = [];
  const server = createServer((socket) =>
    socket.on('data', (request) => {
      socket.write('OKAY');
      const line = /shell,v2,raw:(.*)/.exec(String(request))?.[1];
      if (!line) return;
      lines.push(line);
      const { stdout, status } = spawnSync('/bin/sh', ['-c', line], { cwd, env: { PATH: `.:${process.env.PATH}` } });
      const exit = encodeShellPacket(ShellPacket.exit, Buffer.of(status));
      socket.end(Buffer.concat([...encodeShellPacket(ShellPacket.stdout, stdout), ...exit]));
    }),
  );
  test.after(() => server.close());
  const output = () => Promise.reject(new Error('It was asked for a PNG.'));
  const reader = new ScreenReader({ serverPort: await listenOnLoopback(server), serial: 's', output });
  /** Shows a new picture, holds the capture's region to it, and returns the commands that were run. */
  return async ({ width = 10, height = 20, colourSpace = [1], region = REGION } = {}) => {
    const data = randomBytes(width * height * 4).map((level, at) => (at % 4 === 3 ? 255 : level));
    const header = Buffer.from(Uint32Array.of(width, height, 1, ...colourSpace).buffer);
    writeFileSync(join(cwd, 'screen'), Buffer.concat([header, data]));
    assert.deepEqual(cropPicture(await reader.capture(region), region), cropPicture({ width, height, data }, region));
    return lines.splice(0);
  };
}

describe('a capture of a region', { skip: process.platform === 'win32' }, () => {
  it("moves only the rows down to it, once the screen's form is known", async (test) => {
    const capture = await deviceFor(test);
    assert.deepEqual([await capture(), await capture(), await capture()], [[WHOLE], [TOP], [TOP]]);
    assert.deepEqual(await capture({ region: { ...REGION, top: 12 } }), [WHOLE]);
    await assert.rejects(capture({ region: { ...REGION, left: 8 } }), /not inside the picture of 10x20/);
  });

  it('is taken whole again when the screen has turned, or left sRGB', async (test) => {
    const capture = await deviceFor(test);
    await capture();
    assert.deepEqual(await capture({ width: 20, height: 10 }), [TOP, WHOLE]);
    await capture();
    await assert.rejects(capture({ colourSpace: [2] }), /asked for a PNG/);
  });

  it('is always whole where the header is that of API 26 and before', async (test) => {
    const capture = await deviceFor(test);
    assert.deepEqual([await capture({ colourSpace: [] }), await capture({ colourSpace: [] })], [[WHOLE], [WHOLE]]);
  });

  it('asks a `head` that refuses only once', async (test) => {
    const capture = await deviceFor(test, { head: '#!/bin/sh\nexit 1' });
    assert.deepEqual([await capture(), await capture(), await capture()], [[WHOLE], [TOP, WHOLE], [WHOLE]]);
  });
});
