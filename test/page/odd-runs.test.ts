import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { TIMELINE_TYPES } from '../../src/measure/frames/timelines.js';
import { findingsOf } from '../../src/regression/findings.js';
import { toEntry } from '../../src/regression/history/entry.js';
import { writePage } from '../../src/report/page/write-page.js';
import { folderWith } from '../support/folders.js';
import { runOnLevels } from '../support/levels.js';
import { assertAccessible, pageFolder, pageVisitor, textOf } from '../support/page.js';
import { checkRecord, hostRecord, runRecord } from '../support/records.js';

const visit = await pageVisitor();

describe('the page of an unusual run', () => {
  it('needs only the required fields', () => {
    const metrics = [[0, 1, 0], []].map((samples, index) => ({
      name: `m${index}`,
      profile: hostRecord.profile,
      unit: 'frames',
      better: 'lower',
      samples,
    }));
    return visit(pageFolder(runRecord([checkRecord('A-1', 'passed')], { metrics })), async (page) => {
      assert.match(await textOf(page, '.verdict'), /^Passed There is no earlier run to compare with/);
      assert.match(await textOf(page, '#metrics'), /m0 0 frames .* m1 not measured/);
      assert.equal(await page.locator('#overview').count(), 0);
      await page.locator('.grid .result').click();
      assert.match(await textOf(page, 'dialog'), /A-1 title of A-1 Close passed host: aosp/);
    });
  });

  it('says that a device was slow, and how slow', () => {
    const calibration = { refreshMs: 16.7, frameMs: 58, readBackFrameMs: 90, callMs: 12 };
    const run = runRecord([checkRecord('A-1', 'passed')], { devices: [{ ...hostRecord, calibration }] });
    return visit(pageFolder(run), async (page) => {
      assert.match(await textOf(page, '.verdict'), /Slow device host-api37 drew at half/);
      assert.match(await textOf(page, '#devices'), /a frame within 58 ms, or 90 ms when read back/);
    });
  });

  it('marks known failures, with their reasons as text', () => {
    const checks = [
      checkRecord('A-1', 'failed', { known: { reason: 'an <img src=x> driver' } }),
      checkRecord('A-2', 'passed', { wasKnown: { reason: '' } }),
    ];
    return visit(pageFolder(runRecord(checks)), async (page) => {
      assert.match(await textOf(page, '.verdict'), /^Passed .* 1 known 1 passed Passes now A-2 .* Known failures A-1/);
      assert.match(await textOf(page, '#failures'), /known failure A-1 title of A-1 an <img src=x> driver/);
    });
  });

  it('folds suites into their areas, and opens an area that has a problem', () => {
    const checks = Array.from({ length: 40 }, (_, index) =>
      checkRecord(`A-${index}`, index === 39 ? 'failed' : 'passed', {
        file: `specs/${index < 20 ? 'memory-file' : 'jank'}/a.spec.ts`,
        suite: [index % 2 ? 'Errors' : 'MemoryFile use'],
      }),
    );
    return visit(pageFolder(runRecord(checks)), async (page) => {
      const headings = () => page.locator('.grid tbody th').allInnerTexts();
      assert.deepEqual(await headings(), ['Jank 20', 'Errors 10', 'MemoryFile use 10', 'MemoryFile 20']);
      await page.getByRole('button', { name: 'MemoryFile 20' }).click();
      await page.getByRole('button', { name: 'Errors 10' }).last().click();
      assert.deepEqual((await headings()).slice(3, 7), [
        'MemoryFile 20',
        'MemoryFile use 10',
        'Errors 10',
        'A-1 title of A-1',
      ]);
    });
  });

  it('has doubts with an inconclusive check, and says what .only left out', () => {
    const checks = [checkRecord('A-1', 'passed'), checkRecord('A-2', 'inconclusive'), checkRecord('A-3', 'skipped')];
    const only = [{ file: 'a.spec.ts', leftOut: ['A-3'] }];
    return visit(pageFolder(runRecord(checks, { only })), async (page) => {
      assert.match(
        await textOf(page, '.verdict.inconclusive'),
        /^Passed, with doubts There .* A-2 ran, but could not tell.* \.only in a\.spec\.ts left out A-3/,
      );
    });
  });

  it('has a column for each API level, and a view of just what differs between them', () =>
    visit(pageFolder(runOnLevels()), async (page) => {
      assert.equal(await page.locator('.grid thead .profile').count(), 4);
      const view = await textOf(page, '#levels');
      assert.deepEqual([...new Set(view.match(/A-\d/g))], ['A-2', 'A-3', 'A-4']);
      assert.match(view, /API 27 to 28, 30 observed host: aosp size: <b>2<\/b>/);
      await assertAccessible(page);
      await page.locator('#levels').getByRole('link', { name: 'API 28', exact: true }).click();
      assert.match(await textOf(page, 'dialog'), /why A-2 is failed/);
    }));

  it('is not green when it is empty, with scripts or without', async () => {
    const folder = pageFolder(runRecord([], { devices: [] }));
    await visit(folder, async (page) => {
      assert.match(await textOf(page, '.verdict.broken'), /^Nothing was measured This run has no checks/);
      await assertAccessible(page);
      await page.evaluate(() => (location.hash = 'check=A-1'));
      assert.match(await textOf(page, 'dialog'), /This run has no such check/);
    });
    const withoutScripts = async (page) => assert.match(await textOf(page, 'main'), /^Nothing was measured no checks/);
    await visit(folder, withoutScripts, { javaScriptEnabled: false });
  });

  it('says that it was interrupted, lists the unrun checks once, and shows the earlier tries of a flaky one', () => {
    const unrun = ['A-2', 'A-3', 'A-4'].map((id) => checkRecord(id, 'broken', { reason: 'It never ran.' }));
    const attachments = [{ name: 'logcat', type: 'text/plain', path: 'log.txt' }];
    const attempts = [{ device: 'first', status: 'failed', durationMs: 1, reason: 'It was late.', attachments }];
    const run = runRecord([checkRecord('A-1', 'passed', { attempts }), ...unrun], {
      complete: false,
      error: 'Interrupted.',
      notes: ['A dialog was dismissed.'],
    });
    return visit(pageFolder(run, { 'log.txt': 'W/Tag: slow' }), async (page) => {
      assert.match(await textOf(page, '.verdict'), /^Incomplete .* 3 broken 1 flaky Ended early Interrupted\./);
      assert.match(
        await textOf(page, '#failures'),
        /^Failures broken 3 checks, for one reason .* flaky A-1 .* Try 1 of 2: failed on first It was late\. logcat W\/Tag: slow$/,
      );
      assert.match(await textOf(page, '#devices'), /A dialog was dismissed/);
      await assertAccessible(page);
    });
  });

  it('is not green when it passed by no longer running a check', () => {
    const [before, now] = ['passed', 'skipped'].map((status) =>
      runRecord([checkRecord('A-1', 'passed'), checkRecord('A-2', status)], { id: status }),
    );
    const folder = folderWith();
    writePage(findingsOf(now, folder, { format: 1, smallestChanges: [], runs: [toEntry(before)] }));
    return visit(folder, async (page) =>
      assert.match(
        await textOf(page, '.verdict.inconclusive'),
        /^Passed, with doubts .* 1 check newly skipped\. .* newly skipped A-2/,
      ),
    );
  });

  it('names each attachment that is missing, damaged or empty', () => {
    const files = {
      'cut.png': 'not a picture',
      'cut.json': '{"frames": [',
      'none.json': '{"frames": []}',
      'one.json': '{"frames": [{"totalMs": 0}]}',
      'idle.json': '{"downloaded": [], "played": [{"timeMs": 0, "mediaMs": 0}], "preparedMs": 0, "stalls": []}',
    };
    const typeOf = (path) =>
      path.endsWith('png') ? 'image/png' : path === 'idle.json' ? TIMELINE_TYPES.buffering : TIMELINE_TYPES.frames;
    const attachments = ['gone.png', ...Object.keys(files)].map((path) => ({ name: path, type: typeOf(path), path }));
    return visit(pageFolder(runRecord([checkRecord('A-1', 'failed', { attachments })]), files), async (page) => {
      for (const place of ['#failures', '#overview'])
        await page.locator(place).getByText('This picture is missing or damaged.').waitFor();
      await page.locator('canvas').nth(1).waitFor();
      const text = await textOf(page, '.failure');
      assert.match(
        text,
        /gone\.png is not shown, because the file is missing.* cut\.json is not shown, because it is damaged/,
      );
      assert.match(
        text,
        /No frames were recorded.* 1 frame, with no budget to judge them by.* No logcat lines were recorded/,
      );
    });
  });

  it("keeps a stranger's text as text, and links to nothing outside the folder or able to run script", () => {
    const evil = '</script></title><img src=x onerror="window.ran=1"><!-- __proto__ & \u2028';
    const script = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><script>top.ran=1</script></svg>';
    const files = { 'log.txt': evil, 'a.svg': script, 'a.html': script, 'what #1%.json': '{}' };
    const paths = [
      '../outside.png',
      'javascript:window.ran=1',
      'https://example.invalid/a.png',
      '//example.invalid/a.png',
    ];
    const attachments = [
      ...[...paths, 'a.svg'].map((path) => ({ name: evil, type: 'image/png', path })),
      ...['a.html', 'what #1%.json'].map((path) => ({ name: evil, type: evil, path })),
      { name: 'logcat', type: 'text/plain', path: 'log.txt' },
    ];
    const named = { profile: evil, device: evil, title: evil, reason: evil, trace: evil, suite: [evil], file: evil };
    const run = runRecord(
      [checkRecord(evil, 'failed', { ...named, attachments }), checkRecord('__proto__', 'passed', named)],
      {
        id: evil,
        devices: [{ ...hostRecord, id: evil, profile: evil, model: evil, faults: [evil] }],
        metrics: [{ name: evil, profile: evil, unit: evil, better: 'lower', samples: [1], check: evil }],
      },
    );
    return visit(pageFolder(run, files), async (page) => {
      await page.locator('.failure .facts a').click();
      assert.equal(await page.locator('dialog h2').textContent(), `${evil} `);
      assert.equal(await page.locator('dialog .line').textContent(), `${evil.trimEnd()}\n`);
      const targets = await page
        .locator('dialog :is([href], [src])')
        .evaluateAll((all) => all.map((each) => each.getAttribute('href') ?? each.getAttribute('src')));
      assert.deepEqual(
        targets.filter((target) => !target.startsWith('#')),
        ['./a.svg', './what%20%231%25.json'],
      );
      assert.deepEqual(await page.evaluate(() => [window.ran, document.scripts.length]), [undefined, 2]);
    });
  });
});
