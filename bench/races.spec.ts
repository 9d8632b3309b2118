import { android, device, sample } from 'droidproof';
import pixelmatch from 'pixelmatch';
import sharp from 'sharp';
import { comparePictures } from '../dist/measure/pictures/compare-pictures.js';
import { race } from './results.js';

function record(name: string, times: Record<string, number>): void {
  for (const [side, ms] of Object.entries(times)) sample({ name: `${name}.${side}`, unit: 'ms', better: 'lower' }, ms);
}

/** So that neither side is timed doing the wrong thing. */
function insist(holds: boolean): void {
  if (!holds) throw new Error('A timed step gave the wrong answer.');
}

it('BENCH-1 a call', async () => {
  const [file, status] = [await android.MemoryFile.new('n', 16), await $('~status').getElement()];
  const text = await status.getText();
  const calls = 100;
  const repeat = (call: () => Promise<boolean>) => async (): Promise<void> => {
    for (let count = 0; count < calls; count++) insist(await call());
  };
  const { ours, peer } = await race(40, {
    ours: repeat(async () => (await file.length()) === 16),
    peer: repeat(async () => (await status.getText()) === text),
  });
  record('call', { ours: ours / calls, peer: peer / calls });
});

it('BENCH-2 the screen, to a verdict', async () => {
  await $('~draw-pattern').click();
  await expect($('~status')).toHaveText('Pattern drawn');
  let expected = await device.screen();
  // The button's ripple has to fade.
  await browser.waitUntil(async () => comparePictures(expected, (expected = await device.screen())).matches, {
    interval: 1000,
  });
  const { width, height, data } = expected;
  const peer = async (): Promise<void> => {
    const png = Buffer.from(await browser.takeScreenshot(), 'base64');
    insist(pixelmatch(data, await sharp(png).ensureAlpha().raw().toBuffer(), undefined, width, height) === 0);
  };
  const ours = async (): Promise<void> => insist(comparePictures(expected, await device.screen()).matches);
  record('capture', await race(20, { ours, peer }));
});
