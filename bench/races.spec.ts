import { android, device, fixture, sample, stageOnScreen } from 'droidproof';
import pixelmatch from 'pixelmatch';
import sharp from 'sharp';
import { comparePictures } from '../dist/measure/pictures/compare-pictures.js';
import { cropPicture, type Picture, type Region } from '../dist/measure/pictures/picture.js';
import { race } from './results.js';

/** The size of the built-in checks' views. */
const VIEW = { width: 240, height: 160 };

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

it('BENCH-2 a view on the screen, and the whole screen, to a verdict', async () => {
  await $('~draw-pattern').click();
  await expect($('~status')).toHaveText('Pattern drawn');
  let expected = await device.screen();
  // The button's ripple has to fade.
  await browser.waitUntil(async () => comparePictures(expected, (expected = await device.screen())).matches, {
    interval: 1000,
  });
  const matches = async (png: string, { data, width, height }: Picture, region?: Region): Promise<void> => {
    const whole = sharp(Buffer.from(png, 'base64')).ensureAlpha();
    const pixels = await (region ? whole.extract(region) : whole).raw().toBuffer();
    insist(pixelmatch(data, pixels, undefined, width, height) === 0);
  };
  const [left, top] = await (await fixture.stage()).origin();
  const region = { left, top, ...VIEW };
  const view = cropPicture(expected, region);
  const ofView = await race(20, {
    ours: async () => insist(comparePictures(view, await stageOnScreen(VIEW).take()).matches),
    peer: async () => matches(await browser.takeScreenshot(), view, region),
  });
  record('capture', ofView);
  const ofScreen = await race(20, {
    ours: async () => insist(comparePictures(expected, await device.screen()).matches),
    peer: async () => matches(await browser.takeScreenshot(), expected),
  });
  record('screen', ofScreen);
  const element = await $('~status').getElement();
  const bounds = await browser.getElementRect(element.elementId);
  const place = { left: bounds.x, top: bounds.y, width: bounds.width, height: bounds.height };
  const status = cropPicture(expected, place);
  const ofElement = await race(20, {
    ours: async () => insist(comparePictures(status, await device.screen(place)).matches),
    peer: async () => matches(await browser.takeElementScreenshot(element.elementId), status),
  });
  record('element', ofElement);
});
