import {
  android,
  byApi,
  fixture,
  looksLike,
  needs,
  observe,
  pictureOf,
  probes,
  stageOnScreen,
  viewBitmap,
  Visibility,
} from 'droidproof';
import {
  availableView,
  BLUE,
  GREEN,
  newView,
  paintSurface,
  RED,
  show,
  SIZE,
  solid,
  viewWithPattern,
} from '../support/views.js';

describe('TextureView updates', () => {
  it('TV-09 there is no update before the first frame, then one for each, and frames between two draws share one', async () => {
    await needs('texture-frames');
    const { view, events } = await availableView();
    const updates = async (): Promise<number> =>
      fixture.awaitFrames(3).then(() => events.all('onSurfaceTextureUpdated').length);
    expect(await updates()).toBe(0);
    for (const [index, colour] of [RED, GREEN].entries()) {
      await probes.Patterns.postColours(view, [colour]);
      await expect(stageOnScreen(SIZE)).toMatchPicture(solid(colour));
      expect(await updates()).toBe(index + 1);
    }
    await probes.Patterns.on('main').postColours(view, [RED, BLUE]);
    await expect(stageOnScreen(SIZE)).toMatchPicture(solid(BLUE));
    expect(await updates()).toBe(3);
  });

  it('TV-10 a resize, a change of opacity and becoming visible each give an update with no new frame', async () => {
    const { view, events } = await availableView();
    await (await fixture.stage()).resize(view, 100, 50);
    await events.next('onSurfaceTextureUpdated');
    await view.setOpaque(false);
    await events.next('onSurfaceTextureUpdated');
    await view.setVisibility(Visibility.INVISIBLE);
    await view.setVisibility(Visibility.VISIBLE);
    await events.next('onSurfaceTextureUpdated');
    expect(events.all('onSurfaceTextureUpdated')).toHaveLength(3);
  });
});

describe('TextureView given a texture', () => {
  /** A texture that no view has, and that has not been released. */
  async function orphan() {
    const { view, texture } = await availableView({ releasesTexture: false });
    await (await fixture.stage()).removeView(view);
    return texture;
  }

  it('TV-47 null is refused', async () => {
    await expect((await availableView()).view.setSurfaceTexture(null)).toThrowJava('NullPointerException');
  });

  it('TV-48 its own texture is refused, and so is a released one', async () => {
    await needs('texture-frames');
    const { view, texture } = await availableView();
    await expect(view.setSurfaceTexture(texture)).toThrowJava('IllegalArgumentException');
    const released = await orphan();
    await released.release();
    await expect(view.setSurfaceTexture(released)).toThrowJava('IllegalArgumentException');
  });

  /** A view that has shown a frame, and then been given another texture, which has received a green one. */
  async function swapped() {
    await needs('texture-frames');
    const other = await orphan();
    const shown = await viewWithPattern({ releasesTexture: false });
    await shown.view.setSurfaceTexture(other);
    // Not through the view, whose canvas on API 24 still belongs to the old texture.
    const surface = await android.Surface.new(other);
    await paintSurface(surface, GREEN);
    await shown.events.next('onSurfaceTextureUpdated');
    return { ...shown, other, surface };
  }

  it('TV-49 another one replaces and releases the old, with neither callback, and shows once the view is attached again', async () => {
    const { view, events, texture, other, surface } = await swapped();
    expect([await view.isAvailable(), await view.getSurfaceTexture(), await texture.isReleased()]).toEqual([
      true,
      other,
      true,
    ]);
    expect(events.names.filter((name) => name !== 'onSurfaceTextureUpdated')).toEqual(['onSurfaceTextureAvailable']);

    await (await fixture.stage()).removeView(view);
    await view.setSurfaceTexture(other);
    await show(view);
    await fixture.awaitFrames(2);
    await paintSurface(surface, BLUE);
    await expect(stageOnScreen(SIZE)).toMatchPicture(solid(BLUE));
  });

  it('TV-49/drawn from API 26, a view that has drawn shows none of the other one’s frames (only observed)', async () => {
    const { view } = await swapped();
    // HWUI attaches only a layer's first texture. That is a defect, which an image may mend.
    const isShown = await looksLike(await pictureOf(await view.getBitmap()), solid(GREEN));
    observe('the new frame shows', isShown, byApi({ 24: true, 26: false }));
  });

  it('TV-50 handed to a new view, it keeps its producer', async () => {
    await needs('texture-frames');
    const { view: first, texture } = await availableView({ releasesTexture: false });
    const surface = await android.Surface.new(texture);
    await paintSurface(surface, RED);
    await expect(viewBitmap(first)).toMatchPicture(solid(RED));
    await (await fixture.stage()).removeView(first);

    const { view: second } = await newView();
    await second.setSurfaceTexture(texture);
    await show(second);
    await fixture.awaitFrames(2);
    await paintSurface(surface, BLUE);
    await expect(viewBitmap(second)).toMatchPicture(solid(BLUE));
  });
});
