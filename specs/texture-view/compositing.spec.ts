import {
  android,
  device,
  colourAt,
  fixture,
  gridPicture,
  LayerType,
  looksLike,
  needs,
  observe,
  paintPicture,
  type Picture,
  poll,
  probes,
  stageOnScreen,
  type TextureView,
  turnPicture,
  viewBitmap,
} from 'droidproof';
import {
  availableView,
  BLUE,
  overStage,
  parentOnStage,
  PATTERN,
  patternOnStage,
  patternPicture,
  RED,
  SIZE,
  solid,
  STAGE_COLOUR,
  viewWithPattern,
} from '../support/views.js';

/** Edges that are filtered or anti-aliased differ from renderer to renderer by about a pixel. */
const SOFT_EDGES = { kind: 'video' } as const;

/** From the first six of a matrix's nine values. */
async function transform(view: TextureView, values: number[]): Promise<void> {
  const matrix = await android.Matrix.new();
  await matrix.setValues([...values, 0, 0, 1]);
  await view.setTransform(matrix);
  await view.invalidate();
}

describe('TextureView on the screen', () => {
  it('TV-33 at half alpha it blends with what is behind, and its bitmap does not', async () => {
    const { view } = await viewWithPattern();
    await view.setAlpha(0.5);
    await expect(stageOnScreen(SIZE)).toMatchPicture(overStage(patternPicture, 0.5));
    await expect(viewBitmap(view)).toMatchPicture(patternPicture);
  });

  it('TV-34 the picture moves, scales and turns with the view, at any angle', async () => {
    const { view } = await viewWithPattern();
    const [centreX, centreY] = [SIZE.width / 2, SIZE.height / 2];
    await view.setTranslationX(30);
    await view.setTranslationY(20);
    await expect(stageOnScreen(SIZE)).toMatchPicture(patternOnStage((x, y) => [x - 30, y - 20]));

    await view.setScaleX(0.5);
    await view.setScaleY(0.5);
    for (const degrees of [90, 30]) {
      await view.setRotation(degrees);
      const [sin, cos] = [Math.sin((degrees * Math.PI) / 180), Math.cos((degrees * Math.PI) / 180)];
      const turned = patternOnStage((x, y) => {
        const [dx, dy] = [x - 30 - centreX, y - 20 - centreY];
        return [centreX + 2 * (dx * cos + dy * sin), centreY + 2 * (dy * cos - dx * sin)];
      });
      await expect(stageOnScreen(SIZE)).toMatchPicture(turned, SOFT_EDGES);
    }
  });

  it('TV-35 it is clipped by its parent and its clip bounds, and covered by a later sibling', async () => {
    const { view } = await viewWithPattern({ parent: await parentOnStage({ width: 200, height: 100 }) });
    await expect(stageOnScreen(SIZE)).toMatchPicture(
      patternOnStage((x, y) => (x < 200 && y < 100 ? [x, y] : undefined)),
    );

    await view.setClipBounds(await android.Rect.new(20, 10, 180, 90));
    const clipped = patternOnStage((x, y) => (x > 20 && x < 180 && y > 10 && y < 90 ? [x, y] : undefined));
    await expect(stageOnScreen(SIZE)).toMatchPicture(clipped);

    const cover = await android.View.new(await fixture.activity());
    await cover.setBackgroundColor(BLUE);
    await (await fixture.stage()).show(cover, 60, 50);
    const covered = paintPicture(SIZE.width, SIZE.height, (x, y) =>
      x < 60 && y < 50 ? BLUE : colourAt(clipped, x, y),
    );
    await expect(stageOnScreen(SIZE)).toMatchPicture(covered);
  });

  it('TV-35/outline it is clipped by its outline', async () => {
    const square = { width: 160, height: 160 };
    const { view } = await viewWithPattern(square);
    await probes.Patterns.on('main').clipToCircle(view);
    const whole = gridPicture(160, 160, PATTERN.columns, PATTERN.colours);
    const covered = (x: number, y: number) => Math.min(Math.max(80.5 - Math.hypot(x - 79.5, y - 79.5), 0), 1);
    const circle = overStage(whole, covered);
    await expect(stageOnScreen(square)).toMatchPicture(circle, SOFT_EDGES);
  });

  it('TV-37 a transform moves the content alone, shows what is behind, and leaves the bitmap', async () => {
    const { view } = await viewWithPattern();
    await transform(view, [0.5, 0, 40, 0, 0.5, 20]);
    await expect(stageOnScreen(SIZE)).toMatchPicture(patternOnStage((x, y) => [2 * (x - 40), 2 * (y - 20)]));
    expect([await view.getWidth(), await view.getHeight()]).toEqual([SIZE.width, SIZE.height]);
    await expect(viewBitmap(view)).toMatchPicture(patternPicture);
  });

  it('TV-39 one-pixel stripes stay pure under whole-pixel transforms, and blend under others (only observed before API 29)', async () => {
    await needs('texture-frames');
    const side = { width: 100, height: 100 };
    const colours = Array.from({ length: 100 }, (_, x) => (x % 2 ? 0xffffffff | 0 : 0xff000000 | 0));
    const stripes = gridPicture(100, 100, 100, colours);
    const { view } = await availableView(side);
    await probes.Patterns.postGrid(view, 100, colours);
    const pure: [string, number[], Picture][] = [
      ['identity', [1, 0, 0, 0, 1, 0], stripes],
      [
        'a whole-pixel shift',
        [1, 0, 1, 0, 1, 0],
        paintPicture(100, 100, (x, y) => (x ? colourAt(stripes, x - 1, y) : STAGE_COLOUR)),
      ],
      ['a flip', [-1, 0, 100, 0, 1, 0], turnPicture(stripes, 180)],
      ['a quarter turn', [0, -1, 100, 1, 0, 0], turnPicture(stripes, 90)],
    ];
    // Sampling has been read only in the sources of API 29 and later.
    const holds = (name: string, actual: boolean) =>
      device.apiLevel >= 29 ? expect({ [name]: actual }).toEqual({ [name]: true }) : observe(name, actual, true);
    for (const [name, values, expected] of pure) {
      await transform(view, values);
      holds(`pure under ${name}`, await looksLike(stageOnScreen(side), expected, { kind: 'exact' }));
    }
    for (const [name, values] of Object.entries({
      'a half-pixel shift': [1, 0, 0.5, 0, 1, 0],
      scaling: [2, 0, 0, 0, 1, 0],
    })) {
      await transform(view, [0, -1, 100, 1, 0, 0]);
      await looksLike(stageOnScreen(side), turnPicture(stripes, 90));
      await transform(view, values);
      const isBlended = async (): Promise<boolean> =>
        Math.abs((colourAt(await stageOnScreen(side).take(), 50, 50) & 0xff) - 128) < 100;
      holds(`blended under ${name}`, await poll(isBlended, Boolean, 5000));
    }
  });

  it('TV-41 when it is not opaque, the content’s own alpha blends with what is behind', async () => {
    await needs('texture-frames');
    const { view } = await availableView();
    await view.setOpaque(false);
    expect(await view.isOpaque()).toBe(false);
    await probes.Patterns.postColours(view, [0x80ff0000 | 0]);
    await expect(stageOnScreen(SIZE)).toMatchPicture(overStage(solid(RED), 0x80 / 255));
  });

  it('TV-43 a layer paint is applied when it is composited, and null clears it', async () => {
    const { view } = await viewWithPattern();
    const paint = await android.Paint.new();
    await paint.setAlpha(0x80);
    await view.setOpaque(false);
    for (const apply of [() => view.setLayerPaint(paint), () => view.setLayerType(LayerType.HARDWARE, paint)]) {
      await apply();
      await expect(stageOnScreen(SIZE)).toMatchPicture(overStage(patternPicture, 0x80 / 255));
      await view.setLayerPaint(null);
      await expect(stageOnScreen(SIZE)).toMatchPicture(patternPicture);
    }
  });
});
