import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { after } from 'node:test';
import { pathToFileURL } from 'node:url';
import { gunzipSync } from 'node:zlib';
import axe from 'axe-core';
import { launchChromium } from '../../scripts/chromium.js';
import { findingsOf } from '../../src/regression/findings.js';
import { writePage } from '../../src/report/page/write-page.js';
import { folderWith } from './folders.js';

/** Writes the page of a run with no history into a new folder that holds those files, and returns the folder. */
export function pageFolder(run, files = {}) {
  const folder = folderWith(files);
  writePage(findingsOf(run, folder));
  return folder;
}

/** What a page holds, without a browser. */
export function pageData(folder) {
  const [, packed] = /<script id="data"[^>]*>([^<]*)/.exec(readFileSync(join(folder, 'index.html'), 'utf8'));
  return JSON.parse(gunzipSync(Buffer.from(packed, 'base64')));
}

/** Starts a browser for this test file. Its pages must raise no error, and load nothing from outside their folder. */
export async function pageVisitor() {
  const browser = await launchChromium();
  after(() => browser.close());
  return async (folder, use, { hash = '', ...options } = {}) => {
    const page = await browser.newPage({ offline: true, ...options });
    const [home, problems] = [`${pathToFileURL(folder).href}/`, []];
    page.setDefaultTimeout(20_000);
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
    page.on('request', (request) => request.url().startsWith(home) || problems.push(`Requested ${request.url()}`));
    try {
      await page.goto(`${home}index.html${hash}`);
      if (options.javaScriptEnabled !== false) await page.waitForSelector('#headline');
      await use(page);
    } finally {
      await page.close();
      assert.deepEqual(problems, []);
    }
  };
}

/** Long lists repeat themselves, and are what takes the checker's time. */
const REPEATS = ':is(tbody tr, .metric, .line, .strip .frame):nth-child(n + 7)';

export async function assertAccessible(page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(
    (exclude) => window.axe.run({ exclude }, { resultTypes: ['violations'] }),
    REPEATS,
  );
  assert.deepEqual(
    violations.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`),
    [],
  );
}

/** With one space for every run of white space. */
export async function textOf(page, selector) {
  return (await page.locator(selector).first().innerText()).replace(/\s+/g, ' ').trim();
}

/** The natural width of each picture there, once all have loaded. */
export function pictureWidths(page, selector) {
  return page
    .locator(`${selector} img`)
    .evaluateAll((images) => Promise.all(images.map((image) => image.decode().then(() => image.naturalWidth))));
}
