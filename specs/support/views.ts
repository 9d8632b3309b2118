import {
  android,
  type Colour,
  colourAt,
  fixture,
  type FrameLayout,
  gridPicture,
  type Listener,
  needs,
  paintPicture,
  type Picture,
  poll,
  probes,
  type Surface,
  type SurfaceTexture,
  type SurfaceTextureCallbacks,
  type TextureView,
} from 'droidproof';

/** Small enough for a 320-pixel screen, and not square, so that a quarter turn shows. */
export const SIZE = { width: 240, height: 160 };
export const STAGE_COLOUR = 0xff404040;
export const [RED, GREEN, BLUE] = [0xffff0000 | 0, 0xff00ff00 | 0, 0xff0000ff | 0];

/** Six colours in three columns: no flip, turn or swap of channels leaves it the same. */
export const PATTERN = { columns: 3, colours: [RED, GREEN, BLUE, 0xffffff00 | 0, 0xffffffff | 0, 0xff804020 | 0] };

export const patternPicture = gridPicture(SIZE.width, SIZE.height, PATTERN.columns, PATTERN.colours);

export function solid(colour: Colour, { width, height } = SIZE): Picture {
  return paintPicture(width, height, () => colour);
}

/** The stage with the pattern on it. `source` says where in the pattern each pixel's centre comes from. */
export function patternOnStage(
  source: (x: number, y: number) => [number, number] | undefined,
  { width, height } = SIZE,
): Picture {
  return paintPicture(width, height, (x, y) => {
    const [fromX, fromY] = source(x + 0.5, y + 0.5) ?? [-1, -1];
    const isInside = fromX >= 0 && fromY >= 0 && fromX < SIZE.width && fromY < SIZE.height;
    return isInside ? colourAt(patternPicture, Math.floor(fromX), Math.floor(fromY)) : STAGE_COLOUR;
  });
}

/** A picture as it looks at that opacity, from 0 to 1, over the stage. */
export function overStage(picture: Picture, opacity: number | ((x: number, y: number) => number)): Picture {
  const behind = STAGE_COLOUR & 0xff;
  const data = picture.data.map((level, at) => {
    const pixel = Math.floor(at / 4);
    const share =
      typeof opacity === 'number' ? opacity : opacity(pixel % picture.width, Math.floor(pixel / picture.width));
    return at % 4 === 3 ? 255 : Math.round(level * share + behind * (1 - share));
  });
  return { ...picture, data };
}

export interface WatchedView {
  view: TextureView;
  events: Listener<SurfaceTextureCallbacks>;
}

export interface AvailableView extends WatchedView {
  texture: SurfaceTexture;
}

export interface ViewOptions {
  width?: number;
  height?: number;
  /** The stage, unless given. */
  parent?: FrameLayout;
  /** What the listener answers when the texture is destroyed. */
  releasesTexture?: boolean;
}

/** A TextureView with a listener, not yet attached. */
export async function newView({ releasesTexture = true }: ViewOptions = {}): Promise<WatchedView> {
  const view = await android.TextureView.new(await fixture.activity());
  const events = await android.listener('TextureView', { onSurfaceTextureDestroyed: releasesTexture });
  await view.setSurfaceTextureListener(events);
  return { view, events };
}

export async function show(
  view: TextureView,
  { width = SIZE.width, height = SIZE.height, parent }: ViewOptions = {},
): Promise<void> {
  await (parent ?? (await fixture.stage())).addView(view, width, height);
}

export async function availableView(options: ViewOptions = {}): Promise<AvailableView> {
  const { view, events } = await newView(options);
  await show(view, options);
  const [texture] = (await events.next('onSurfaceTextureAvailable')).args;
  return { view, events, texture };
}

/** A TextureView that has received one frame with the pattern. */
export async function viewWithPattern(options: ViewOptions = {}): Promise<AvailableView> {
  await needs('texture-frames');
  const available = await availableView(options);
  await postPattern(available);
  return available;
}

export async function postPattern({ view, events }: WatchedView): Promise<void> {
  await probes.Patterns.postGrid(view, PATTERN.columns, PATTERN.colours);
  await events.next('onSurfaceTextureUpdated');
}

export async function paintSurface(surface: Surface, colour: number): Promise<void> {
  const canvas = await surface.lockCanvas(null);
  await canvas.drawColor(colour);
  await surface.unlockCanvasAndPost(canvas);
}

/** An empty parent on the stage. */
export async function parentOnStage({ width, height } = SIZE): Promise<FrameLayout> {
  const parent = await android.FrameLayout.new(await fixture.activity());
  await (await fixture.stage()).show(parent, width, height);
  return parent;
}

/** Opens the fixture's second screen, whose window has no hardware acceleration, and returns its content. */
export async function openSoftwareWindow(): Promise<FrameLayout> {
  await probes.SoftwareActivity.open();
  const content = await poll(() => probes.SoftwareActivity.content(), Boolean, 15_000);
  if (!content) throw new Error('The second screen did not open.');
  return content;
}

/** A value that Java may give as null, where the check needs one. */
export function present<T>(value: T | null | undefined): T {
  if (value === null || value === undefined) throw new Error('Java gave null where a value was expected.');
  return value;
}
