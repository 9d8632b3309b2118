import {
  android,
  clips,
  framePicture,
  gridPicture,
  looksLike,
  needs,
  needsApi,
  observe,
  paintPicture,
  probes,
  stageOnScreen,
  viewBitmap,
} from 'droidproof';
import { newPlayer, preparedPlayer, setClip } from '../support/players.js';
import {
  availableView,
  BLUE,
  GREEN,
  newView,
  PATTERN,
  patternPicture,
  present,
  RED,
  SIZE,
  solid,
  viewWithPattern,
} from '../support/views.js';

describe('TextureView with a canvas', () => {
  it('TV-25 there is no canvas while it is unavailable', async () => {
    expect(await (await newView()).view.lockCanvas()).toBeNull();
  });

  it('TV-27 a dirty rectangle becomes the clip, and may grow', async () => {
    await needs('texture-frames');
    const { view, events } = await availableView();
    const paintDirty = async (colour: number): Promise<string> => {
      const dirty = await android.Rect.new(40, 40, 120, 100);
      const canvas = present(await view.lockCanvas(dirty));
      expect(await dirty.contains(40, 40, 120, 100)).toBe(true);
      expect(await (await canvas.getClipBounds()).flattenToString()).toBe(await dirty.flattenToString());
      await canvas.drawColor(colour);
      await view.unlockCanvasAndPost(canvas);
      await events.next('onSurfaceTextureUpdated');
      return dirty.flattenToString();
    };
    observe('dirty area of the first frame', await paintDirty(RED), `0 0 ${SIZE.width} ${SIZE.height}`);
    observe('dirty area of the second', await paintDirty(GREEN), '40 40 120 100');
    const patched = paintPicture(SIZE.width, SIZE.height, (x, y) =>
      x >= 40 && x < 120 && y >= 40 && y < 100 ? GREEN : RED,
    );
    observe('pixels outside it are kept', await looksLike(viewBitmap(view), patched), true);
  });

  it('TV-28 a second lock before posting gives null', async () => {
    await needs('texture-frames');
    const { view } = await availableView();
    const canvas = present(await view.lockCanvas());
    expect(await view.lockCanvas()).toBeNull();
    await view.unlockCanvasAndPost(canvas);
  });

  it('TV-29 posting null, or a canvas that is not the view’s, is ignored', async () => {
    const { view, events } = await viewWithPattern();
    await view.unlockCanvasAndPost(null);
    await view.unlockCanvasAndPost(await android.Canvas.new());
    await expect(viewBitmap(view)).toMatchPicture(patternPicture);
    expect(events.all('onSurfaceTextureUpdated')).toHaveLength(1);
  });
});

describe('TextureView with other producers', () => {
  it('TV-30 there is no canvas while a player is connected, and the player carries on', async () => {
    await needs('texture-frames');
    const clip = clips.h264;
    const { view, events: updates } = await availableView(clip);
    const { player, events } = await preparedPlayer(clip, view);
    await player.start();
    await updates.next('onSurfaceTextureUpdated');
    expect(await view.lockCanvas()).toBeNull();
    await player.pause();
    await player.seekTo(1000);
    await events.next('onSeekComplete', { unless: 'onError' });
    await expect(viewBitmap(view)).toMatchPicture(framePicture(clip.fps, clip.width, clip.height), { kind: 'video' });
  });

  it('TV-30/gl nor while an EGL surface is connected, which carries on too', async () => {
    await needs('gl-producer');
    const { view, texture } = await availableView();
    const gl = await probes.GlProducer.new(await android.Surface.new(texture));
    expect(await view.lockCanvas()).toBeNull();
    await gl.postGrid(SIZE.width, SIZE.height, 1, [BLUE]);
    await expect(viewBitmap(view)).toMatchPicture(solid(BLUE));
  });

  it('TV-18/gl a frame from OpenGL reaches the bitmap and the screen the right way up', async () => {
    await needs('gl-producer');
    const { view, texture } = await availableView();
    const gl = await probes.GlProducer.new(await android.Surface.new(texture));
    await gl.postGrid(SIZE.width, SIZE.height, PATTERN.columns, PATTERN.colours);
    await expect(viewBitmap(view)).toMatchPicture(patternPicture);
    await expect(stageOnScreen(SIZE)).toMatchPicture(patternPicture);
  });

  it('TV-31 a player given a texture that has a producer says nothing until prepare', async () => {
    const { texture } = await viewWithPattern();
    const { player } = await newPlayer();
    await setClip(player, clips.h264);
    await player.setSurface(await android.Surface.new(texture));
    await expect(player.prepare()).toThrowJava('IllegalStateException');
  });

  it('TV-40 a producer’s crop is stretched over the view', async () => {
    needsApi(29);
    await needs('image-writer');
    const { view, texture } = await availableView();
    const bitmap = await android.Bitmap.createBitmap(SIZE.width, SIZE.height, 'ARGB_8888');
    await probes.Patterns.drawGrid(await android.Canvas.new(bitmap), PATTERN.columns, PATTERN.colours);
    const producer = await probes.CroppingProducer.new(await android.Surface.new(texture));
    await producer.post(bitmap, await android.Rect.new(0, 0, (SIZE.width * 2) / 3, SIZE.height / 2));
    const cropped = gridPicture(SIZE.width, SIZE.height, 2, [RED, GREEN]);
    // Stretching filters the edge between the two colours.
    await expect(viewBitmap(view)).toMatchPicture(cropped, { kind: 'video' });
    await expect(stageOnScreen(SIZE)).toMatchPicture(cropped, { kind: 'video' });
  });
});
