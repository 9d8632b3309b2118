import { android, device, fixture, needs, poll, probes, stageOnScreen, Visibility } from 'droidproof';
import {
  availableView,
  newView,
  openSoftwareWindow,
  present,
  RED,
  show,
  SIZE,
  solid,
  viewWithPattern,
} from '../support/views.js';

describe('TextureView life cycle', () => {
  it('TV-01 each of the four constructors works', async () => {
    const context = await fixture.activity();
    const views = [
      await android.TextureView.new(context),
      await android.TextureView.new(context, null),
      await android.TextureView.new(context, null, 0),
      await android.TextureView.new(context, null, 0, 0),
    ];
    for (const view of views) expect(await view.isAvailable()).toBe(false);
  });

  it('TV-02 before it is attached it has no texture or listener, is opaque and is not transformed', async () => {
    const view = await android.TextureView.new(await fixture.activity());
    expect([await view.isAvailable(), await view.getSurfaceTexture(), await view.getSurfaceTextureListener()]).toEqual([
      false,
      null,
      null,
    ]);
    expect([await view.isOpaque(), await (await view.getTransform(null)).isIdentity()]).toEqual([true, true]);
  });

  it('TV-04 attached while invisible or gone, it is unavailable until it is shown', async () => {
    for (const visibility of [Visibility.INVISIBLE, Visibility.GONE]) {
      const { view, events } = await newView();
      await view.setVisibility(visibility);
      await show(view);
      await fixture.awaitFrames(3);
      expect([await view.isAvailable(), events.names]).toEqual([false, []]);
      await view.setVisibility(Visibility.VISIBLE);
      await events.next('onSurfaceTextureAvailable');
    }
  });

  it('TV-05 a late listener is not told that the texture is available, and null removes it', async () => {
    const { view } = await availableView();
    const late = await android.listener('TextureView');
    await view.setSurfaceTextureListener(late);
    await view.invalidate();
    await fixture.awaitFrames(3);
    expect(await view.getSurfaceTextureListener()).toBe(late);
    await view.setSurfaceTextureListener(null);
    await (await fixture.stage()).removeView(view);
    expect([await view.getSurfaceTextureListener(), late.names]).toEqual([null, []]);
  });

  it('TV-06 in a window without hardware acceleration it never becomes available, and warns', async () => {
    await needs('activity-stack');
    const parent = await openSoftwareWindow();
    const { view, events } = await newView();
    await show(view, { parent });
    await poll(() => view.getWidth(), Boolean, 5000);
    await android.settle();
    expect([await view.getWidth(), await view.isHardwareAccelerated()]).toEqual([SIZE.width, false]);
    expect([await view.isAvailable(), events.names]).toEqual([false, []]);
    expect(await device.log()).toContainEqual(expect.objectContaining({ tag: 'TextureView', level: 'W' }));
  });

  it('TV-11 a resize is reported with the same texture, and becomes the size of its buffers', async () => {
    await needs('texture-frames');
    const { view, events, texture } = await availableView();
    expect(events.all('onSurfaceTextureSizeChanged')).toEqual([]);
    await (await fixture.stage()).resize(view, 100, 50);
    expect((await events.next('onSurfaceTextureSizeChanged')).args).toEqual([texture, 100, 50]);
    const canvas = present(await view.lockCanvas());
    expect([await canvas.getWidth(), await canvas.getHeight()]).toEqual([100, 50]);
    await view.unlockCanvasAndPost(canvas);
  });

  it('TV-12 hidden after it is available, it keeps its texture and stops updating', async () => {
    await needs('texture-frames');
    for (const visibility of [Visibility.INVISIBLE, Visibility.GONE]) {
      const { view, events } = await availableView();
      await view.setVisibility(visibility);
      await probes.Patterns.postColours(view, [RED]);
      await fixture.awaitFrames(3);
      expect([await view.isAvailable(), events.names]).toEqual([true, ['onSurfaceTextureAvailable']]);
      await view.setVisibility(Visibility.VISIBLE);
      await events.next('onSurfaceTextureUpdated');
    }
  });

  it('TV-13 detaching destroys the texture once, and releases it if the listener agrees or is absent', async () => {
    await needs('texture-frames');
    for (const hasListener of [true, false]) {
      const { view, events, texture } = await availableView();
      if (!hasListener) await view.setSurfaceTextureListener(null);
      await (await fixture.stage()).removeView(view);
      expect(events.all('onSurfaceTextureDestroyed').map(({ args }) => args)).toEqual(hasListener ? [[texture]] : []);
      expect([await texture.isReleased(), await view.isAvailable(), await view.getSurfaceTexture()]).toEqual([
        true,
        false,
        null,
      ]);
    }
  });

  it('TV-14 a listener that answers false keeps the texture, which the view lets go of', async () => {
    await needs('texture-frames');
    const { view, texture } = await availableView({ releasesTexture: false });
    await (await fixture.stage()).removeView(view);
    expect([await texture.isReleased(), await view.getSurfaceTexture()]).toEqual([false, null]);
    await texture.release();
    expect(await texture.isReleased()).toBe(true);
  });

  it('TV-15 attached again, it becomes available with another texture', async () => {
    const { view, events, texture } = await availableView();
    await (await fixture.stage()).removeView(view);
    await show(view);
    expect((await events.next('onSurfaceTextureAvailable')).args[0]).not.toBe(texture);
  });

  it('TV-16 the texture survives a stopped activity from API 25; on 24 it is made anew', async () => {
    await needs('activity-stack');
    const { view, events, texture } = await viewWithPattern();
    await openSoftwareWindow();
    expect(await poll(() => fixture.isStopped(), Boolean, 15_000)).toBe(true);
    await probes.SoftwareActivity.dismiss();
    expect(
      await poll(
        () => fixture.isStopped(),
        (stopped) => !stopped,
        15_000,
      ),
    ).toBe(false);
    if (device.apiLevel === 24) {
      await events.next('onSurfaceTextureDestroyed');
      return expect((await events.next('onSurfaceTextureAvailable')).args[0]).not.toBe(texture);
    }
    await fixture.awaitFrames(3);
    expect([await view.getSurfaceTexture(), events.all('onSurfaceTextureDestroyed')]).toEqual([texture, []]);
    await probes.Patterns.postColours(view, [RED]);
    await expect(stageOnScreen(SIZE)).toMatchPicture(solid(RED));
  });
});
