import assert from 'node:assert/strict';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { after, describe, it } from 'node:test';
import { encodePng } from '../../src/measure/pictures/picture-files.js';
import { gridPicture } from '../../src/measure/pictures/picture.js';
import { isFlaky } from '../../src/record/run-record.js';
import { packageFolder } from '../../src/support/package-folder.js';
import { packageRoot } from '../../src/support/package-root.js';
import { listenOnLoopback } from '../../src/support/ports.js';
import { newRunFolder, readRunFolder, start } from '../support/processes.js';
import { assertTitledStatuses } from '../support/titled-statuses.js';

// What is tested here is Mocha's side, so the session is a stand-in that only takes screenshots.
const screenshot = (await encodePng(gridPicture(4, 4, 2, [0xffff0000, 0xff0000ff]))).toString('base64');
const capabilities = {
  ...{ platformName: 'Android', deviceModel: 'Pixel 8 (5G)', deviceApiLevel: 34 },
  ...{ deviceScreenSize: '1080x2400', deviceScreenDensity: 420 },
};
const server = createServer(({ url }, response) => {
  const value = url === '/session' ? { sessionId: 's', capabilities } : url.endsWith('/screenshot') ? screenshot : null;
  response.setHeader('content-type', 'application/json').end(JSON.stringify({ value }));
});
const port = await listenOnLoopback(server);
after(() => server.close());

async function runProject(spec, env = {}) {
  const folder = newRunFolder();
  const args = [join(packageFolder('@wdio/cli'), 'bin/wdio.js'), 'run', 'wdio.conf.ts', '--spec', `./${spec}`];
  const cwd = join(packageRoot, 'test/projects/own-record');
  const ended = await start(process.execPath, args, { cwd, env: { TEST_PORT: port, TEST_OUT: folder, ...env } }).ended;
  return { ...ended, ...readRunFolder(folder) };
}

describe("OwnAppService's record", () => {
  it("has Mocha's verdict on each test that used droidproof, under its device's profile", async () => {
    const { code, run, check, stdout } = await runProject('results.ts');
    assert.deepEqual([code, run?.checks.length], [1, 11], stdout);
    assertTitledStatuses(run.checks);
    assert.deepEqual([run.devices[0].profile, run.devices[0].ownApp], ['pixel-8-5g-api34-1080x2400-420dpi', true]);
    assert.equal(check('O-2').reason, 'a real failure');
    assert.deepEqual(
      check('O-2').attachments.map(({ name }) => name),
      ['the screen'],
    );
    assert.match(check('O-5').reason, /not awaited/);
    assert.match(check('O-8').reason, /"after all" hook.*clean-up broke/);
    assert.match(check('O-10 #2').reason, /Expected: 3/);
    assert.ok(isFlaky(check('O-7')));
    assert.doesNotMatch(stdout, /failed\. .*its own business/);
  });

  it("fails the project's own run for a test that failed after Mocha had passed it", async () => {
    const { code, check, stdout } = await runProject('dropped.ts');
    assert.deepEqual([code, check('D-1').status], [1, 'failed']);
    assert.match(stdout, /"D-1 drops a rejection" failed\. A promise was rejected/);
    assert.match(stdout, /"D-2 has a soft failure" failed/);
  });

  it('has a test whose worker was killed as broken', async () => {
    assert.equal((await runProject('killed.ts')).check('K-1').status, 'broken');
  });

  it('shows .only, which is refused under CI', async () => {
    const shown = await runProject('only.ts', { CI: 'false' });
    assert.deepEqual([shown.code, shown.run.only], [0, [{ file: 'only.ts', leftOut: ['F-2'] }]]);
    const refused = await runProject('only.ts');
    assert.equal(refused.code, 1);
    assert.match(refused.stdout, /\.only is refused when CI is set/);
  });
});
