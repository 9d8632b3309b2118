import assert from 'node:assert/strict';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, it } from 'node:test';
import { gridPicture, turnPicture } from '../../src/measure/pictures/picture.js';
import { setCurrentCheck } from '../../src/spec/check.js';
import { matchers } from '../../src/spec/matchers.js';
import { folderWith } from '../support/folders.js';
import { droidproof } from '../support/processes.js';
import { checkRecord, hostRecord, runRecord } from '../support/records.js';

const pattern = gridPicture(30, 20, 2, [0xffff0000, 0xff00ff00, 0xff0000ff, 0xffffffff]);
const turned = turnPicture(pattern, 180);
const BASELINE = join('baselines', 'host-api37', 'home.png');

/** Runs the matcher on each picture as one check, and leaves a run's folder. */
async function runWith(pictures, { name = 'home', device = hostRecord, isNot = false } = {}) {
  const [folder, attachments, verdicts] = [folderWith(), [], []];
  const attach = (title, type, content) => {
    writeFileSync(join(folder, `${attachments.length}`), content);
    attachments.push({ name: title, type, path: `${attachments.length}` });
  };
  setCurrentCheck({ device: { info: device }, attach });
  for (const picture of pictures) verdicts.push(await matchers.toMatchBaseline.call({ isNot }, picture, name));
  const save = () => {
    const run = runRecord([checkRecord('B-1', 'failed', { attachments })], { devices: [device] });
    writeFileSync(join(folder, 'run.json'), JSON.stringify(run));
  };
  const approve = (...flags) => save() ?? droidproof(['approve', folder, ...flags], { cwd: process.cwd() });
  return { pass: verdicts[0].pass, message: verdicts[0].message(), attachments, approve };
}

describe('baselines', () => {
  beforeEach(() => process.chdir(folderWith()));

  it('fail while missing, even under not, and pass on their own profile once approved', async () => {
    const first = await runWith([pattern]);
    assert.deepEqual([first.pass, existsSync('baselines')], [false, false]);
    assert.match(first.message, /no baseline .*home\.png.*droidproof approve/);
    assert.equal((await runWith([pattern], { isNot: true })).pass, true);
    assert.equal((await first.approve()).code, 0);
    assert.equal((await runWith([pattern])).pass, true);
    assert.equal((await runWith([pattern], { device: { ...hostRecord, profile: 'other' } })).pass, false);
    assert.match((await first.approve()).stdout, /^unchanged/);
  });

  it('are taken from a capture only once it is steady', async () => {
    const takes = [gridPicture(30, 20, 1, [0]), turned, pattern, pattern];
    await (await runWith([{ source: 'the screen', take: async () => takes.shift() }])).approve();
    assert.equal((await runWith([pattern])).pass, true);
  });

  it('show the difference, and keep the picture that an approval replaces', async () => {
    await (await runWith([pattern])).approve();
    const old = readFileSync(BASELINE);
    const { pass, message, attachments, approve } = await runWith([turned]);
    assert.deepEqual([pass, attachments[0].type], [false, 'application/vnd.allure.image.diff']);
    assert.match(message, /turned by 180 degrees.*droidproof approve/);
    const [{ previous }] = JSON.parse((await approve('--json')).stdout).baselines;
    assert.deepEqual(readFileSync(previous), old);
    assert.equal((await runWith([turned])).pass, true);
  });

  const refusals = [
    [/blank capture \(all black\)/, [gridPicture(9, 9, 1, [0xff000000])]],
    [/blank capture \(all transparent\)/, [gridPicture(9, 9, 2, [0xff0000, 0xff])]],
    [/different pictures/, [pattern, turned]],
    [/under --fault/, [pattern], { device: { ...hostRecord, faults: ['swap-red-blue'] } }],
  ];
  for (const [reason, pictures, options] of refusals) {
    it(`are refused with: ${reason.source}`, async () => {
      const { code, stdout } = await (await runWith(pictures, options)).approve();
      assert.deepEqual([code, existsSync('baselines')], [1, false]);
      assert.match(stdout, reason);
    });
  }

  it('stay inside their folder, and come only from inside the run', async () => {
    await assert.rejects(runWith([pattern], { name: '../home' }), /cannot name a baseline/);
    const { attachments, approve } = await runWith([pattern]);
    attachments.push({ ...attachments[0], name: 'baseline: ../home' });
    attachments[0].path = '../absent';
    assert.match((await approve()).stdout, /not in the run's folder.*cannot name a baseline/s);
    assert.equal((await approve('--grep', 'nothing')).code, 3);
  });
});
