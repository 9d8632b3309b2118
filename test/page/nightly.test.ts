import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { simulateRun } from '../../scripts/simulated-run.js';
import { writePage } from '../../src/report/page/write-page.js';
import { poll } from '../../src/support/wait.js';
import { folderWith } from '../support/folders.js';
import { assertAccessible, pageVisitor, pictureWidths, textOf } from '../support/page.js';

const folder = folderWith();
writePage(await simulateRun(folder, 4, 20));
const visit = await pageVisitor();

const rowsOf = (page, selector) =>
  page
    .locator(`${selector} tbody tr`)
    .evaluateAll((rows) => rows.map((row) => row.innerText.replace(/\s+/g, ' ').trim()));
const focused = (page) => page.evaluate(() => document.activeElement.title || document.activeElement.innerText);
const pixelsOf = (page, selector) =>
  page
    .locator(`${selector} canvas`)
    .first()
    .evaluate((canvas) => canvas.toDataURL());

describe('the page of a nightly run', () => {
  it('says first what got worse, where, since when and how surely, and then shows each failure', () =>
    visit(folder, async (page) => {
      assert.equal(await textOf(page, 'h1'), 'Regressed');
      assert.match(
        await textOf(page, '.verdict'),
        /1 check newly failing, 1 metric regressed, 3 checks still failing, 1 metric still worse.* Host evidence host-api37 ran on/,
      );
      const [check, metric, olderCheck, , , olderMetric] = await rowsOf(page, '.changes');
      assert.match(check, /^newly failing MP-05\/Paused .* all 4 profiles this run, c000020 /);
      assert.match(
        metric,
        /^regressed step\.0 \+\d\d(\.\d)?% .* this run, c000020 \+\d+.*% to \+\d+.*% 5 samples against 10 runs$/,
      );
      assert.match(olderCheck, /^still failing XX-1 .* 19 Jan, c000018 night-18 failed its one try/);
      assert.match(olderMetric, /^still worse step\.1 10\d → 16\d ms .* 17 Jan, c000016 night-16 /);
      assert.deepEqual(await page.locator('main > section > h2').allInnerTexts(), [
        'Failures',
        'Frames and pictures',
        'Between API levels',
        'Checks',
        'MediaPlayer states',
        'Metrics',
        'Devices',
      ]);

      const failure = '.failure:nth-child(2)';
      const text = await textOf(page, failure);
      assert.match(
        text,
        /XX-1 .* Evidence: on the host device.* Failing since run night-18, commit c000018 Last passed in run night-17/,
      );
      assert.match(
        text,
        /npx --no-install droidproof run --device host-api37 --spec specs\/simulated\.spec\.ts --grep '\^XX-1\$'/,
      );
      assert.match(text, /9 lines left out .* E Fixture : line 9 … 130 lines left out .* line 199 This is an excerpt/);
      assert.deepEqual(await pictureWidths(page, failure), [320, 320, 320, 320, 320]);
      await page.locator(`${failure} [type=range]`).press('Home');
      assert.match(
        await page.locator(`${failure} .slider img + img`).evaluate((image) => getComputedStyle(image).clipPath),
        / 0%\)$/,
      );

      assert.match(
        await textOf(page, '.metric'),
        /step\.0 regressed .* Moved from 10\d to 16\d ms \(worse\) in run night-20, commit c000020/,
      );
      assert.equal(await page.locator('.matrix tbody a').count(), 250);
      assert.deepEqual(await page.locator('.matrix a.failed').evaluateAll((cells) => cells.map(({ title }) => title)), [
        'MP-05/Paused pause is allowed',
      ]);

      await page.locator('.changes a', { hasText: 'step.1' }).click();
      await page.getByText('Every run, as a table').click();
      await page.locator('dialog table').waitFor();
      assert.match(
        await textOf(page, 'dialog'),
        /Noise band: .* before the move fell between \d+.* and 10\d ms.* night-20 .* night-0 /,
      );
    }));

  it('sums up the frames, shows some pictures, and links each to its check', () =>
    visit(folder, async (page) => {
      assert.match(
        await textOf(page, '.frames'),
        /^Video frames 2,688 of 2,880 shown, 192 dropped, 48 followed by a torn/,
      );
      await page.getByLabel('Profile of frames and pictures').selectOption('pixel1-api25');
      assert.match(
        await textOf(page, '.overview'),
        /672 of 720 shown.* XX-4 .* 56 of 60 .* 468 of 480 within budget, 12 over XX-4 .* 403 ms draw 400 ms .* MP-05\/Paused/,
      );
      assert.equal(await page.locator('.frames li').first().locator('.dropped').count(), 4);
      assert.deepEqual(await pictureWidths(page, '.thumbnails'), [320, 320, 320, 320, 320]);
      for (const [link, id] of [
        ['.frames li a', 'XX-4'],
        ['.thumbnails a', 'MP-05%2FPaused'],
      ]) {
        assert.equal(await page.locator(link).first().getAttribute('href'), `#check=${id}&profile=pixel1-api25`);
      }
    }));

  it('finds checks by words, status, profile and evidence', () =>
    visit(folder, async (page) => {
      const found = () => textOf(page, '#checks [role=status]');
      await page.getByLabel('Search checks').fill('SWAPPED xx');
      assert.equal(await found(), '3 of 544 checks');
      await page.getByLabel('Profile of checks').selectOption('pixel2-api26');
      assert.match((await rowsOf(page, '.grid'))[1], /^XX-1 behaviour .* failed \d+/);
      await page.getByLabel('Evidence').selectOption('modelled');
      assert.equal(await textOf(page, '#checks .nothing'), 'No check matches.');
      await page.locator('.counts a.skipped').click();
      assert.equal(await found(), '16 of 544 checks');
      await page.getByLabel('Status').selectOption('changed');
      assert.equal(await found(), '1 of 544 checks');
    }));

  it('can be used by keyboard alone', () =>
    visit(folder, async (page) => {
      await page.getByLabel('Evidence').focus();
      for (const key of ['Tab', 'ArrowDown', 'Enter', 'ArrowDown', 'ArrowRight', 'ArrowRight'])
        await page.keyboard.press(key);
      assert.equal(await focused(page), 'pixel1-api25: XX-1 failed');
      await page.keyboard.press('Enter');
      assert.match(await textOf(page, 'dialog .command'), /--device api:25 /);
      assert.equal(new URL(page.url()).hash, '#check=XX-1&profile=pixel1-api25');
      await page.keyboard.press('Escape');
      await page.waitForSelector('dialog', { state: 'detached' });
      assert.equal(await focused(page), 'pixel1-api25: XX-1 failed');
    }));

  it('opens a link to one check, and draws its timelines in either theme', () =>
    visit(
      folder,
      async (page) => {
        const text = await textOf(page, 'dialog');
        assert.match(
          text,
          /40 frames, 1 over budget budget ▼ 1 stall .* 21 0\.334 s 403 ms 16\.7 ms draw 400 ms .*SystemClock\.sleep/,
        );
        assert.match(
          text,
          /56 of 60 frames shown.* 4 dropped: 4–6, 14 .* torn frame: 40 .* out of order: 30 .* repeated: 20/,
        );
        assert.match(text, /downloaded played 1 stall, 500 ms in all/);
        const dropped = await page.locator('.strip .dropped').evaluateAll((cells) => cells.map(({ title }) => title));
        assert.deepEqual(
          dropped,
          [4, 5, 6, 14].map((frame) => `Frame ${frame}: dropped`),
        );
        await page.locator('dialog .u-over').first().hover();
        assert.match(await textOf(page, '.reading'), /^Frame 21, at 0\.334 s: 403 ms, over budget$/);
        await page.mouse.move(0, 0);
        const light = await pixelsOf(page, 'dialog');
        await assertAccessible(page);
        await page.emulateMedia({ colorScheme: 'dark' });
        const dark = await poll(
          () => pixelsOf(page, 'dialog'),
          (pixels) => pixels !== light,
          10_000,
        );
        assert.notEqual(dark, light);
        await assertAccessible(page);
      },
      { hash: '#check=XX-4&profile=host-api37' },
    ));

  it('fits a phone, and passes the accessibility checker in both themes', () =>
    visit(
      folder,
      async (page) => {
        assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
        await page.getByLabel('Search checks').fill('XX-29');
        await assertAccessible(page);
        await page.getByLabel('Use the light theme').click();
        assert.equal(await page.evaluate(() => getComputedStyle(document.body).backgroundColor), 'rgb(245, 246, 248)');
        await assertAccessible(page);
      },
      { colorScheme: 'dark', viewport: { width: 360, height: 740 } },
    ));
});
