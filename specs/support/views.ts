import {
  android,
  fixture,
  gridPicture,
  type Listener,
  needs,
  probes,
  type SurfaceTextureCallbacks,
  type TextureView,
} from 'droidproof';

/** Small enough for a 320-pixel screen, and not square, so that a quarter turn shows. */
export const SIZE = { width: 240, height: 160 };

/** Six colours in three columns: no flip, turn or swap of channels leaves it the same. */
export const PATTERN = {
  columns: 3,
  colours: [0xffff0000, 0xff00ff00, 0xff0000ff, 0xffffff00, 0xffffffff, 0xff804020].map((colour) => colour | 0),
};

export const patternPicture = gridPicture(SIZE.width, SIZE.height, PATTERN.columns, PATTERN.colours);

export interface WatchedView {
  view: TextureView;
  events: Listener<SurfaceTextureCallbacks>;
}

/** A TextureView on the stage, once it is available. */
export async function availableView({ width, height } = SIZE): Promise<WatchedView> {
  const view = await android.TextureView.new(await fixture.activity());
  const events = await android.listener('TextureView');
  await view.setSurfaceTextureListener(events);
  await (await fixture.stage()).show(view, width, height);
  await events.next('onSurfaceTextureAvailable');
  return { view, events };
}

/** A TextureView that has received one frame with the pattern. */
export async function viewWithPattern(): Promise<WatchedView> {
  await needs('texture-frames');
  const watched = await availableView();
  await probes.Patterns.postGrid(watched.view, PATTERN.columns, PATTERN.colours);
  await watched.events.next('onSurfaceTextureUpdated');
  return watched;
}
