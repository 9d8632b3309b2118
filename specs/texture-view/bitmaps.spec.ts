import {
  android,
  fixture,
  gridPicture,
  LayerType,
  looksLike,
  needs,
  observe,
  pictureOf,
  poll,
  probes,
  stageOnScreen,
} from 'droidproof';
import {
  availableView,
  BLUE,
  GREEN,
  newView,
  parentOnStage,
  PATTERN,
  patternPicture,
  present,
  RED,
  SIZE,
  solid,
  STAGE_COLOUR,
  viewWithPattern,
} from '../support/views.js';

const QUARTERS = [RED, GREEN, BLUE, 0xffffffff | 0];

async function greenBitmap() {
  const bitmap = await android.Bitmap.createBitmap(SIZE.width, SIZE.height, 'ARGB_8888');
  await bitmap.eraseColor(GREEN);
  return bitmap;
}

async function viewWithQuarters() {
  await needs('texture-frames');
  const { view, events } = await availableView();
  await probes.Patterns.postGrid(view, 2, QUARTERS);
  await events.next('onSurfaceTextureUpdated');
  return view;
}

describe('TextureView bitmaps', () => {
  it('TV-07 it adds no pixels to a bitmap’s canvas, or under a parent with a software layer', async () => {
    const parent = await parentOnStage();
    const { view } = await viewWithPattern({ parent });
    const bitmap = await greenBitmap();
    await view.draw(await android.Canvas.new(bitmap));
    await expect(await pictureOf(bitmap)).toMatchPicture(solid(GREEN), { kind: 'exact' });

    await expect(stageOnScreen(SIZE)).toMatchPicture(patternPicture);
    await parent.setLayerType(LayerType.SOFTWARE, null);
    await expect(stageOnScreen(SIZE)).toMatchPicture(solid(STAGE_COLOUR));
  });

  it('TV-17 while it is unavailable, there is no bitmap', async () => {
    const { view } = await newView();
    expect([await view.getBitmap(), await view.getBitmap(10, 10)]).toEqual([null, null]);
  });

  it('TV-19 getBitmap(w, h) scales the frame, and is null for a size of 0 or less', async () => {
    const { view } = await viewWithPattern();
    const bitmap = present(await view.getBitmap(120, 40));
    expect(await bitmap.getConfig()).toBe('ARGB_8888');
    await expect(await pictureOf(bitmap)).toMatchPicture(gridPicture(120, 40, PATTERN.columns, PATTERN.colours));
    expect([await view.getBitmap(0, 10), await view.getBitmap(10, -1)]).toEqual([null, null]);
  });

  it('TV-20 getBitmap(bitmap) fills that very bitmap, and the quarters survive at 10 by 10', async () => {
    const view = await viewWithQuarters();
    const bitmap = await android.Bitmap.createBitmap(10, 10, 'ARGB_8888');
    expect(await view.getBitmap(bitmap)).toBe(bitmap);
    await expect(await pictureOf(bitmap)).toMatchPicture(gridPicture(10, 10, 2, QUARTERS));
  });

  it('TV-21 while it is unavailable, a given bitmap comes back untouched, and null comes back', async () => {
    const [{ view }, bitmap] = [await newView(), await greenBitmap()];
    expect([await view.getBitmap(bitmap), await view.getBitmap(null)]).toEqual([bitmap, null]);
    await expect(await pictureOf(bitmap)).toMatchPicture(solid(GREEN), { kind: 'exact' });
  });

  it('TV-22 sRGB colours are kept in RGB_565 and in ARGB_8888', async () => {
    const view = await viewWithQuarters();
    for (const config of ['RGB_565', 'ARGB_8888'] as const) {
      const bitmap = await view.getBitmap(await android.Bitmap.createBitmap(SIZE.width, SIZE.height, config));
      await expect(await pictureOf(bitmap)).toMatchPicture(gridPicture(SIZE.width, SIZE.height, 2, QUARTERS));
    }
  });

  it('TV-23 before any frame, a new bitmap is blank and a given one unchanged (only observed)', async () => {
    await needs('texture-frames');
    const { view } = await availableView();
    observe('the new bitmap is transparent', await looksLike(await pictureOf(await view.getBitmap()), solid(0)), true);
    observe(
      'the given one is unchanged',
      await looksLike(await pictureOf(await view.getBitmap(await greenBitmap())), solid(GREEN)),
      true,
    );
  });

  it('TV-24 nothing stops getBitmap inside a drawing method', async () => {
    await needs('texture-frames');
    const view = await android.TextureView.new(await fixture.activity());
    const events = await android.listener(['TextureView', 'WatchedFrame']);
    await view.setSurfaceTextureListener(events);
    const frame = await probes.WatchedFrame.new(view, events);
    await (await fixture.stage()).show(frame, SIZE.width, SIZE.height);
    await events.next('onSurfaceTextureAvailable');
    await probes.Patterns.postGrid(view, PATTERN.columns, PATTERN.colours);
    await events.next('onSurfaceTextureUpdated');
    await frame.captureInNextDraw();
    const bitmap = await poll(() => frame.captured(), Boolean, 5000);
    await expect(await pictureOf(bitmap)).toMatchPicture(patternPicture);
  });
});
