// Makes the README's picture: the page of a real run with faults, after some healthy runs for its history.
// Given a run's folder, it uses that run instead.

import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import sharp from 'sharp';
import { packageRoot } from '../src/support/package-root.js';
import { launchChromium } from './chromium.js';

const HEALTHY_RUNS = 4;
const CHECKS = '^(TV-(18|26|32) |JK-(05|12) |MF-|SM-)';
const FAULTS = ['--fault', 'swap-red-blue', '--fault', 'drop-video-frames'];
const WIDTH = 1280;

/** Returns the folder of the last run. */
function makeRuns(parent: string): string {
  const run = (name: string, ...more: string[]): string => {
    const flags = [
      '--device',
      'host',
      '--grep',
      CHECKS,
      '--history',
      join(parent, 'history'),
      '--out',
      join(parent, name),
    ];
    spawnSync(process.execPath, ['bin/droidproof.js', 'run', ...flags, ...more], {
      cwd: packageRoot,
      stdio: 'inherit',
    });
    return join(parent, name);
  };
  for (let number = 1; number <= HEALTHY_RUNS; number++) run(`healthy-${number}`);
  return run('faulty', ...FAULTS);
}

const folder = process.argv[2] ?? makeRuns(join(packageRoot, 'reports', `screenshot-${Date.now()}`));
const browser = await launchChromium();
const page = await browser.newPage({ viewport: { width: WIDTH, height: 1400 }, deviceScaleFactor: 1.25 });
await page.goto(pathToFileURL(join(folder, 'index.html')).href, { waitUntil: 'networkidle' });
if ((await page.locator('.failure .pictures').count()) === 0)
  throw new Error(`The run in ${folder} has no failure with pictures.`);
// One open failure leaves room for the frames and pictures under them.
for (const summary of await page.locator('.failure ~ .failure[open] > summary').all()) await summary.click();
await page.mouse.move(0, 0);
await page.evaluate('scrollTo(0, 0)');
const { y, height } = (await page.locator('#overview').boundingBox())!;
const shot = await page.screenshot({ fullPage: true, clip: { x: 0, y: 0, width: WIDTH, height: y + height + 12 } });
await sharp(shot)
  .png({ palette: true, colours: 128, dither: 0, effort: 10 })
  .toFile(join(packageRoot, 'docs/page.png'));
await browser.close();
