import {
  android,
  byApi,
  colourAt,
  fixture,
  looksLike,
  needs,
  observe,
  poll,
  probes,
  stageOnScreen,
  type SurfaceView,
  turnPicture,
  unobservable,
} from 'droidproof';
import { overStage, PATTERN, patternPicture, SIZE, viewWithPattern } from '../support/views.js';

async function surfaceViewWithPattern(): Promise<SurfaceView> {
  await needs('surface-view');
  const view = await android.SurfaceView.new(await fixture.activity());
  await probes.Patterns.on('main').useFullColour(view);
  await (await fixture.stage()).show(view, SIZE.width, SIZE.height);
  expect(await poll(() => probes.Patterns.tryPostGrid(view, PATTERN.columns, PATTERN.colours), Boolean, 15_000)).toBe(
    true,
  );
  await expect(stageOnScreen(SIZE)).toMatchPicture(patternPicture);
  return view;
}

describe('SurfaceView, for comparison', () => {
  it('TV-52 at half alpha it vanishes up to API 30, stays opaque up to 33, and then blends', async () => {
    const view = await surfaceViewWithPattern();
    await view.setAlpha(0.5);
    await fixture.awaitFrames(5);
    // Alpha puts the view in a layer of its own. Before API 31 it then cuts its hole in that layer, not in the window.
    const opacity = byApi({ 24: 0, 31: 1, 34: 0.5 });
    await expect(stageOnScreen(SIZE)).toMatchPicture(overStage(patternPicture, opacity));
  });

  it('TV-53 turning it is not supported (only observed)', async () => {
    const view = await surfaceViewWithPattern();
    await view.setRotation(180);
    observe(
      'the picture turns with the view',
      await looksLike(stageOnScreen(SIZE), turnPicture(patternPicture, 180)),
      false,
    );
  });

  it('TV-54 it has none of TextureView’s limits on HDR, protected video and cost', () => {
    unobservable('HDR and protected frames are kept out of every capture, and the extra copy happens on the GPU');
  });

  it('TV-55 the same SDR colours look the same through both', async () => {
    const surfaceView = await surfaceViewWithPattern();
    const throughSurface = await stageOnScreen(SIZE).take();
    await (await fixture.stage()).removeView(surfaceView);
    await viewWithPattern();
    await fixture.awaitFrames(5);
    await expect(stageOnScreen(SIZE)).toMatchPicture(patternPicture);
    // The last cell is the pattern's one colour that is not at the ends of the range.
    const [a = 0, b = 0] = [throughSurface, await stageOnScreen(SIZE).take()].map((picture) =>
      colourAt(picture, 200, 120),
    );
    const difference = [0, 8, 16].reduce(
      (sum, shift) => sum + Math.abs(((a >> shift) & 0xff) - ((b >> shift) & 0xff)),
      0,
    );
    expect(difference).toBeLessThan(3);
  });
});
