import assert from 'node:assert/strict';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { parseRawScreencap } from '../../src/devices/adb/screencap.js';
import { parseWindows } from '../../src/devices/adb/windows.js';
import { frameHeader } from '../../src/devices/host/frame-row.js';
import { FrameStats } from '../../src/devices/host/frame-stats.js';
import { hiddenApiSetting } from '../../src/devices/host/hidden-api-setting.js';
import { DISPLAY, systemProperties } from '../../src/devices/host/properties.js';
import { runShell } from '../../src/devices/host/shell/shell.js';
import { FramePoller } from '../../src/measure/frames/frame-poller.js';
import { parseGfxinfo } from '../../src/measure/frames/gfxinfo.js';
import { folderWith } from '../support/folders.js';
import { frameAt } from '../support/gfxinfo.js';
import { fc } from '../support/property.js';
import { sampleText, withSamples } from '../support/samples.js';

const LEVELS = Array.from({ length: 12 }, (_, index) => 26 + index);
const WINDOW = 'com.example/com.example.Main';

/** The levels at which the answer changes, each with the new answer. */
async function changesIn(answerAt) {
  const answers = await Promise.all(LEVELS.map(answerAt));
  const changes = LEVELS.map((level, at) => [level, answers[at]]).filter(
    (_, at) => at === 0 || JSON.stringify(answers[at]) !== JSON.stringify(answers[at - 1]),
  );
  return Object.fromEntries(changes);
}

async function shell(system, line) {
  const parts = [];
  const out = (data) => void parts.push(Buffer.from(data));
  assert.equal(await runShell(line, { system, out, err: out, hungUp: Promise.resolve() }), 0);
  return Buffer.concat(parts);
}

function draw(stats, level, frames) {
  const columns = frameHeader(level).replace('FrameInterval,FrameStartTime', 'FrameStartTime,FrameInterval').split(',');
  for (const frame of frames) {
    const cells = { GpuCompleted: frame.FrameCompleted, SwapBuffersCompleted: frame.FrameCompleted, ...frame };
    stats.add(WINDOW, columns.map((name) => cells[name] ?? 0).join());
  }
  return stats;
}

function gfxinfo(level, stats, args = 'com.example framestats') {
  const processes = new Map([['com.example', { pid: 7, name: 'com.example', frames: stats }]]);
  return shell({ apiLevel: level, apps: { processes } }, `dumpsys gfxinfo ${args}`).then(String);
}

const dumpOf = (level, frames, args) => gfxinfo(level, draw(new FrameStats(level), level, frames), args);
const counters = (dump, ...labels) => labels.map((label) => dump.split(`${label}: `)[1]?.split(/\s/, 1)[0]);
const linesOf = (dump) => dump.split('\n').map((line) => line.trim());

describe("the host's dumpsys gfxinfo", () => {
  it('has as many columns as each level has in FrameMetrics', async () => {
    const widths = await changesIn((level) => frameHeader(level).split(',').length);
    assert.deepEqual(widths, { 26: 16, 30: 17, 31: 22, 33: 23, 36: 24, 37: 25 });
  });

  it('gains its lines level by level', async () => {
    const marks = ['nan%', 'Window: ', 'deadline missed:', 'GPU HISTOGRAM', '(legacy)', 'FrameInterval,FrameStartTime'];
    const found = await changesIn(async (level) => {
      const stats = draw(new FrameStats(level), level, [frameAt(0)]);
      await gfxinfo(level, stats, 'com.example reset');
      const dump = await gfxinfo(level, stats);
      return marks.filter((mark) => dump.includes(mark));
    });
    const upTo = (end) => marks.slice(1, end);
    assert.deepEqual(found, { 26: ['nan%'], 28: upTo(3), 30: upTo(4), 31: upTo(6), 36: upTo(5) });
  });

  it('gives rows unasked from API 28, when no process is named', async () => {
    const hasRows = (args) => changesIn(async (level) => (await dumpOf(level, [frameAt(0)], args)).includes('Flags,'));
    assert.deepEqual(await hasRows(''), { 26: false, 28: true });
    assert.deepEqual(await hasRows('com.example'), { 26: false });
  });

  it('judges a frame that queues behind a late one by the rule of its level', async () => {
    const queued = frameAt(1, { extraMs: 12, FrameDeadline: frameAt(3).Vsync });
    const labels = ['Janky frames', 'Janky frames (legacy)', 'Slow UI thread', 'Frame deadline missed'];
    const found = await changesIn(async (level) =>
      counters(await dumpOf(level, [frameAt(0, { extraMs: 12 }), queued]), ...labels),
    );
    assert.deepEqual(found, {
      26: ['2', undefined, '2', undefined],
      28: ['2', undefined, '1', '1'],
      31: ['1', '2', '1', '1'],
    });
  });

  it('counts an old touch as input latency up to API 27 only', async () => {
    const frame = frameAt(2, { extraMs: 12, OldestInputEvent: frameAt(0).Vsync });
    const found = await changesIn(async (level) => counters(await dumpOf(level, [frame]), 'High input latency')[0]);
    assert.deepEqual(found, { 26: '1', 28: '0' });
  });

  it('puts a frame in the bucket that HWUI does, less its wait for the render thread', async () => {
    const buckets = { 8: 8, 33: 32, 51: 48, 52: 53, 135: 133, 136: 150, 199: 150, 200: 200, 9000: 4950 };
    for (const [ms, bucket] of Object.entries(buckets)) {
      const dump = await dumpOf(30, [frameAt(0, { extraMs: ms - 8 })]);
      assert.deepEqual(counters(dump, '50th percentile'), [`${bucket}ms`], `${ms} ms`);
    }
    const waited = await dumpOf(30, [frameAt(0, { extraMs: 100, slowBefore: 'SyncStart' })]);
    assert.deepEqual(counters(waited, '50th percentile', 'Janky frames'), ['8ms', '0']);
  });

  it('gives no GPU time to a frame that had no swap', async () => {
    const dump = await dumpOf(37, [frameAt(0), frameAt(1, { SwapBuffers: 0 })]);
    assert.deepEqual(/GPU HISTOGRAM.*/.exec(dump)[0].match(/\d+ms=[1-9]/g), ['2ms=1']);
  });

  it('is measured alike on every level, however the frames fall between the dumps', async () => {
    const batches = fc.array(fc.array(fc.constantFrom(0, 40), { minLength: 1, maxLength: 110 }), { maxLength: 3 });
    const isMeasured = async (level, extras) => {
      const stats = draw(new FrameStats(level), level, [frameAt(0)]);
      const poller = new FramePoller(() => gfxinfo(level, stats));
      let vsync = 0;
      for (const batch of [[], ...extras]) {
        const frames = batch.map((extraMs) => frameAt((vsync += 5), { extraMs }));
        draw(stats, level, frames);
        await poller.poll();
      }
      const { rendered, usable, janky, unseen, gaps, worstMs } = poller.measurement();
      const all = extras.flat();
      assert.deepEqual(
        [rendered, usable, janky, unseen, gaps, worstMs],
        [all.length, all.length, all.filter(Boolean).length, 0, [], all.length > 0 ? 9 + Math.max(...all) : null],
      );
    };
    await fc.assert(fc.asyncProperty(fc.constantFrom(...LEVELS), batches, isMeasured), { numRuns: 60 });
  });

  it('shows the frames that left the ring, on every level', async () => {
    const found = await changesIn(async (level) => {
      const stats = draw(new FrameStats(level), level, [frameAt(0)]);
      const poller = new FramePoller(() => gfxinfo(level, stats));
      await poller.poll();
      const frames = Array.from({ length: 150 }, (_, index) => frameAt(index + 1));
      draw(stats, level, frames);
      await poller.poll();
      const { unseen, gaps } = poller.measurement();
      return [unseen, gaps.map((gap) => gap.frames)];
    });
    assert.deepEqual(found, { 26: [30, [null]], 28: [30, [30]] });
  });

  it('names its window, and has no percentiles after a reset, on every level', async () => {
    const found = await changesIn(async (level) => {
      const stats = draw(new FrameStats(level), level, [frameAt(0)]);
      stats.reset();
      const [{ summary, windows }] = parseGfxinfo(await gfxinfo(level, stats));
      return [summary.total, summary.janky, summary.p99Ms, windows.map(({ name }) => name)];
    });
    assert.deepEqual(found, { 26: [0, 0, null, [WINDOW]] });
  });

  const KEPT =
    /^(Applications|Uptime|\*\*|Stats|Total frames|Janky|\d+th|Number|(GPU )?HIST|Window:|Profile data|---|View h)/;
  const layoutOf = (dump) =>
    linesOf(dump)
      .filter((line) => KEPT.test(line))
      .map((line) => line.replace(/(=|: |pid )[\d.]+|(?<=\()[\d.]+|(?<=\[|Window: ).*/g, '$1'));

  for (const [level, sample, args] of [
    [26, 'api24-27-two-windows-profile-table', 'com.example'],
    [28, 'api28-chrome-summary', 'com.example'],
    [29, 'api28-29-profile-table', 'com.example'],
    [31, 'api31plus-legacy-vs-new', 'com.example'],
    [33, 'api33-samsung-framestats-120-rows'],
    [34, 'api34-emulator-framestats-flag1'],
  ]) {
    it(`has the lines and buckets of a real device on API ${level}`, withSamples, async () => {
      const real = layoutOf(sampleText(`gfxinfo/${sample}.txt`));
      assert.deepEqual(layoutOf(await dumpOf(level, [frameAt(0)], args)), real);
    });
  }

  it('has the header of a real device', withSamples, () => {
    const samples = {
      28: 'api28-29-framestats-16col-unclosed',
      30: 'api30-framestats-17col-no-markers',
      33: 'api33-samsung-framestats-120-rows',
      34: 'api34-emulator-framestats-flag1',
      36: 'api36-framestats-24col-block',
    };
    for (const [level, sample] of Object.entries(samples)) {
      const header = linesOf(sampleText(`gfxinfo/${sample}.txt`)).find((line) => line.startsWith('Flags,'));
      assert.equal(`${frameHeader(Number(level))},`, header);
    }
  });

  it("comes to an emulator's own counts, percentiles and histograms from its rows", withSamples, () => {
    const windowOf = (dump) => linesOf(dump.slice(dump.lastIndexOf('Total frames'), dump.lastIndexOf('---PROFILE')));
    const real = windowOf(sampleText('gfxinfo/api34-emulator-framestats-flag1.txt')).filter(Boolean);
    const stats = new FrameStats(34);
    for (const row of real.filter((line) => /^\d+,/.test(line))) stats.add(WINDOW, row.slice(0, -1));
    assert.deepEqual(windowOf(stats.print({ framestats: true })).filter(Boolean), real);
  });
});

describe("the host's dumpsys window", () => {
  const foreground = { app: { packageName: 'com.example', launchActivity: 'com.example.Main' } };
  const dump = (apiLevel, section = '', apps = { foreground }) =>
    shell({ apiLevel, apps }, `dumpsys window ${section}`).then(String);

  it('gives the window in front, on an unlocked screen, on every level', async () => {
    const read = (apps) => changesIn(async (level) => parseWindows(await dump(level, '', apps)));
    assert.deepEqual(await read({ foreground }), { 26: { focused: [WINDOW], isLocked: false } });
    assert.deepEqual(await read({}), { 26: { focused: [], isLocked: false } });
    assert.deepEqual((await read({ crashDialog: 'com.example' }))[26].focused, ['Application Error: com.example']);
  });

  it("is read as locked when each level's keyguard says so", async () => {
    const lock = (text) => text.replace(/(showing\w*|restricted)=false/gi, '$1=true');
    assert.deepEqual(await changesIn(async (level) => parseWindows(lock(await dump(level))).isLocked), { 26: true });
  });

  it('has the focus in the section, and in the form, of its level', async () => {
    const focusIn = (section) => changesIn(async (level) => /mFocusedApp=(\w+)/.exec(await dump(level, section))?.[1]);
    assert.deepEqual(await focusIn('windows'), { 26: 'AppWindowToken', 29: undefined });
    assert.deepEqual(await focusIn('displays'), { 26: undefined, 29: 'AppWindowToken', 30: 'ActivityRecord' });
    assert.match(await dump(30, 'nothing'), /^Bad window command/);
  });
});

describe("the host's shell", () => {
  const PACKAGES = { packages: new Map() };
  async function attempt(apiLevel, line, system = {}) {
    const said = { out: '', err: '' };
    const [out, err] = ['out', 'err'].map((stream) => (text) => void (said[stream] += text));
    const whole = { apiLevel, packages: PACKAGES, settings: new Map(), apps: { processes: new Map() }, ...system };
    return { code: await runShell(line, { system: whole, out, err }), ...said };
  }

  for (const [line, code, words] of [
    ['am start --wait -n a.b/.C', 255, /^Unknown option: --wait/],
    ['am broadcast -a x --es key', 255, /^Argument expected after "key"/],
    ['pm install --grant /data/local/tmp/a.apk', 255, /^Unknown option: --grant/],
    ['pm list packages --all', 255, /^Unknown option: --all/],
    ['settings put globals a 1', 255, /^Invalid namespace 'globals'/],
    ['settings get global a b', 255, /^Too many arguments/],
    ['settings put global a', 255, /^Bad arguments/],
    ['setprop debug.a', 1, /usage/],
    ['screencap --png', 1, /usage/],
    ['logcat -d -b mian', 1, /Unknown buffer 'mian'/],
    ['logcat -d Tag:X', 1, /Invalid filter expression/],
    ['logcat -T yesterday', 1, /not in time format/],
  ]) {
    it(`refuses "${line}", as a device does`, async () => {
      const answer = await attempt(30, line);
      assert.equal(answer.code, code);
      assert.match(answer.err, words);
    });
  }

  it("takes gfxinfo's first word for the process", async () => {
    assert.equal(await dumpOf(30, [], 'reset com.example'), 'No process found for: reset\n');
  });

  it('tells of a missing activity on standard output, and by its exit code only from API 35', async () => {
    const found = await changesIn(async (level) => {
      const { code, out } = await attempt(level, 'am start -W -n a.b/.C');
      return [code, out.includes('does not exist')];
    });
    assert.deepEqual(found, { 26: [0, true], 35: [1, true] });
  });

  it('has `cmd window`, and replaces an app unasked, from API 28', async () => {
    const found = await changesIn(async (level) => {
      let allowed;
      const packages = { install: async (_, given) => (allowed = given) };
      const files = { toHostPath: () => join(folderWith({ 'a.apk': '' }), 'a.apk') };
      await attempt(level, 'pm install a.apk', { packages, files, apps: { forceStop: () => undefined } });
      return [(await attempt(level, 'cmd window size')).out !== '', allowed.replace];
    });
    assert.deepEqual(found, { 26: [false, false], 28: [true, true] });
  });
});

describe("the host's other answers", () => {
  it("screencap's header has a colour space from API 27, and every form is read", async () => {
    const pixels = Buffer.alloc(DISPLAY.width * DISPLAY.height * 4, Uint8Array.of(1, 2, 3, 255));
    const display = { pixels: () => Promise.resolve(pixels), recycle: () => undefined };
    const headers = await changesIn(async (apiLevel) => {
      const raw = await shell({ apiLevel, display }, 'screencap');
      assert.ok(parseRawScreencap(raw).data.equals(pixels));
      return raw.subarray(8, -pixels.length).toString('hex');
    });
    assert.deepEqual(headers, {
      26: '01000000',
      27: '0100000001000000',
      28: '0100000000000000',
      29: '0100000001000000',
    });
  });

  it('sys.use_memfd exists from API 29', async () => {
    const found = await changesIn((level) => {
      const folder = folderWith({ 'build.prop': `ro.build.version.sdk=${level}\n` });
      return systemProperties(folder, []).has('sys.use_memfd');
    });
    assert.deepEqual(found, { 26: false, 29: true });
  });

  it('hidden APIs have no limits before API 28, a setting for each target on 28, and then one', async () => {
    const settings = new Map(
      Object.entries({ '': '1', _p_apps: '2', _pre_p_apps: '3' }).map(([suffix, value]) => [
        `global/hidden_api_policy${suffix}`,
        value,
      ]),
    );
    const policies = (from) => changesIn((level) => [27, 28].map((target) => hiddenApiSetting(from, level, target)));
    assert.deepEqual(await policies(settings), { 26: ['0', '0'], 28: ['3', '2'], 29: ['1', '1'] });
    assert.deepEqual(await policies(new Map()), { 26: ['0', '0'], 28: ['', ''] });
  });
});
