import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { melody, soundAttachment } from '../support/heard.js';
import { assertAccessible, pageFolder, pageVisitor, textOf } from '../support/page.js';
import { checkRecord, runRecord } from '../support/records.js';

const visit = await pageVisitor();

/** A run with a check for each of those recordings, named by its id. */
function folderOf(recordings, failed = []) {
  const checks = Object.keys(recordings).map((id) =>
    checkRecord(id, failed.includes(id) ? 'failed' : 'passed', { attachments: [soundAttachment(id)] }),
  );
  const files = Object.entries(recordings).map(([id, timeline]) => [id, JSON.stringify(timeline)]);
  return pageFolder(runRecord(checks), Object.fromEntries(files));
}

/** The rows of the canvas, from the top, at which each level stroke of that colour begins. */
function stepsOf(canvas, colour) {
  const { data, width, height } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
  const tops = Array.from({ length: width }, (_, x) =>
    [...Array(height).keys()].find((y) =>
      colour.every((level, at) => Math.abs(data[4 * (y * width + x) + at] - level) < 3),
    ),
  );
  return [...new Set(tops.filter((y, x) => y !== undefined && y === tops[x + 5]))];
}

describe('sound on the page', () => {
  it('is summed up, drawn on a musical scale, and given as a table', () => {
    const sharp = melody((hertz, index) => (index === 1 ? undefined : index === 4 ? 440 : hertz));
    const recordings = { 'A-1': melody(), 'A-2': sharp, 'A-3': { points: [{ ms: 0, levelDb: -6, hertz: 1000 }] } };
    return visit(folderOf(recordings, ['A-2']), async (page) => {
      assert.match(
        await textOf(page, '#overview'),
        /^Sound What was heard 8 of 10 expected notes heard A-2 .* 3 of 5 .* A-1 .* 5 of 5 .* A-3 .* 1,000 Hz/,
      );
      await page.locator('.failure .u-over').hover();
      assert.match(await textOf(page, '.reading'), /^At 0\.7\d s: F4, 349 Hz, −1\d(\.5)? dB$/);
      await page.mouse.move(0, 0);
      // C, E, F and A are 4, 1 and 4 semitones apart, and 68, 20 and 91 Hz.
      const [c, e, f, a, ...others] = await page.locator('.failure canvas').evaluate(stepsOf, [0x24, 0x58, 0xd3, 0xff]);
      assert.deepEqual(others, []);
      for (const third of [c - e, f - a]) assert.ok(Math.abs(third - 4 * (e - f)) <= 4, `${[c, e, f, a]}`);

      await page.getByText('The sound, as a table').press('Enter');
      assert.match(
        await textOf(page, '.failure table'),
        /0 s Mark: start 0 s Heard: silence 100 ms 0\.1 s Expected: C4, 262 Hz 200 ms 0\.1 s Heard: C4, 262 Hz 200 ms −16\.5 dB 0\.3 s Expected: D4, 294 Hz, which was not heard .* Heard: A4, 440 Hz/,
      );
      assert.equal(
        await page.locator('.failure .chart').getAttribute('aria-label'),
        'Pitch and level against time. 1.49 s: 3 of 5 expected notes heard',
      );
      await assertAccessible(page);
    });
  });

  it('is shown however little or much there is of it', () => {
    const many = Array.from({ length: 30_000 }, (_, ms) => ({ ms, levelDb: -20, hertz: 200 + (ms % 3000) }));
    const recordings = {
      empty: { points: [], marks: [{ ms: 1, label: 'start' }] },
      silent: { points: [{ ms: 7 }, { ms: 7 }] },
      extreme: {
        points: [
          { ms: -1e13, levelDb: 1e300, hertz: 1e9 },
          { ms: 1e13, levelDb: -1e300, hertz: 0.001 },
        ],
      },
      long: { points: many, marks: many.map(({ ms }) => ({ ms, label: '<b>frame</b>' })) },
      damaged: { points: [{ ms: 0, hertz: 0 }] },
    };
    return visit(folderOf(recordings, Object.keys(recordings)), async (page) => {
      for (const summary of (await page.locator('.failure > summary').all()).slice(2)) await summary.click();
      await page.locator('canvas').nth(2).waitFor();
      await page.getByText('is not shown').waitFor();
      assert.match(
        await textOf(page, '#failures'),
        /No sound was recorded\..* 0 ms: silence .* This is an excerpt of long .* damaged \(points\.0\.hertz/,
      );
    });
  });
});
