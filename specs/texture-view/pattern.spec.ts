import { android, fixture, needs, pictureOf, probes, stageOnScreen, turnPicture, viewBitmap } from 'droidproof';
import { availableView, PATTERN, patternPicture, SIZE, viewWithPattern } from '../support/views.js';

describe('TextureView with a pattern', () => {
  it('TV-03 it becomes available once, on the main thread, during its first draw', async () => {
    const view = await android.TextureView.new(await fixture.activity());
    const events = await android.listener(['TextureView', 'WatchedFrame']);
    await view.setSurfaceTextureListener(events);
    await (await fixture.stage()).show(await probes.WatchedFrame.new(view, events), SIZE.width, SIZE.height);
    await events.next('onDrawFinished');
    await android.settle();

    expect(events.names.slice(0, 3)).toEqual(['onAttached', 'onDrawStarted', 'onSurfaceTextureAvailable']);
    expect(events.all('onAttached')[0]?.args).toEqual([false]);
    expect(events.all('onSurfaceTextureAvailable')).toEqual([
      expect.objectContaining({ thread: 'main', args: [await view.getSurfaceTexture(), SIZE.width, SIZE.height] }),
    ]);
  });

  it('TV-18 getBitmap gives the frame in ARGB_8888, at the size of the view', async () => {
    const { view } = await viewWithPattern();
    const bitmap = await view.getBitmap();
    expect(await bitmap?.getConfig()).toBe('ARGB_8888');
    await expect(await pictureOf(bitmap)).toMatchPicture(patternPicture);
  });

  it('TV-26 what is drawn on the locked canvas reaches the bitmap and the screen', async () => {
    await needs('texture-frames');
    const { view, events } = await availableView();
    const canvas = await view.lockCanvas();
    if (!canvas) throw new Error('lockCanvas() returned null.');
    expect([await canvas.getWidth(), await canvas.getHeight()]).toEqual([SIZE.width, SIZE.height]);
    expect(await canvas.isHardwareAccelerated()).toBe(false);
    await probes.Patterns.drawGrid(canvas, PATTERN.columns, PATTERN.colours);
    await view.unlockCanvasAndPost(canvas);

    await events.next('onSurfaceTextureUpdated');
    await expect(viewBitmap(view)).toMatchPicture(patternPicture);
    await expect(stageOnScreen(SIZE)).toMatchPicture(patternPicture);
    expect(await view.lockCanvas()).toBe(canvas);
    await view.unlockCanvasAndPost(canvas);
  });

  it('TV-36 a half turn by setTransform shows on the screen, and not in the bitmap', async () => {
    const { view } = await viewWithPattern();
    const halfTurn = await android.Matrix.new();
    await halfTurn.setRotate(180, SIZE.width / 2, SIZE.height / 2);
    await view.setTransform(halfTurn);
    // setTransform invalidates only the parent, so the view is drawn again with its next frame.
    await probes.Patterns.postGrid(view, PATTERN.columns, PATTERN.colours);
    await expect(stageOnScreen(SIZE)).toMatchPicture(turnPicture(patternPicture, 180));
    await expect(viewBitmap(view)).toMatchPicture(patternPicture);
  });
});
