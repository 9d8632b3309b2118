import { android, byApi, LayerType, needs, probes } from 'droidproof';
import { availableView, newView, RED } from '../support/views.js';

const UNSUPPORTED = 'UnsupportedOperationException';

describe('TextureView properties', () => {
  it('TV-08 draw and onDraw are final', async () => {
    await needs('original-classes');
    for (const name of ['draw', 'onDraw']) {
      expect(await probes.Members.method('android.view.TextureView', name, ['android.graphics.Canvas'])).toContain(
        'final',
      );
    }
  });

  it('TV-38 the transform is copied on the way in and on the way out, and null resets it', async () => {
    const { view } = await newView();
    const [given, turned, filled] = [
      await android.Matrix.new(),
      await android.Matrix.new(),
      await android.Matrix.new(),
    ];
    for (const matrix of [given, turned]) await matrix.setRotate(90, 0, 0);
    await view.setTransform(given);
    await given.reset();
    await (await view.getTransform(null)).reset();
    expect(await view.getTransform(filled)).toBe(filled);
    expect(await filled.equals(turned)).toBe(true);
    await view.setTransform(null);
    expect(await (await view.getTransform(null)).isIdentity()).toBe(true);
  });

  it('TV-42 its layer type is always hardware, whatever is asked for', async () => {
    const { view } = await newView();
    for (const type of [LayerType.NONE, LayerType.SOFTWARE, 99]) {
      await view.setLayerType(type, null);
      expect(await view.getLayerType()).toBe(LayerType.HARDWARE);
    }
  });

  it('TV-44 buildLayer does nothing, attached or not', async () => {
    const { view: detached } = await newView();
    await detached.buildLayer();
    expect(await detached.isAvailable()).toBe(false);
    const { view, texture } = await availableView();
    await view.buildLayer();
    expect(await view.getSurfaceTexture()).toBe(texture);
  });

  it('TV-45 a foreground is refused, and null is accepted', async () => {
    const { view } = await newView();
    await expect(view.setForeground(await android.ColorDrawable.new(RED))).toThrowJava(UNSUPPORTED);
    await view.setForeground(null);
  });

  it('TV-46 a background is refused in each of its forms, and null is accepted', async () => {
    const [{ view }, drawable] = [await newView(), await android.ColorDrawable.new(RED)];
    await expect(view.setBackgroundDrawable(drawable)).toThrowJava(UNSUPPORTED);
    await expect(view.setBackground(drawable)).toThrowJava(UNSUPPORTED);
    await expect(view.setBackgroundColor(RED)).toThrowJava(UNSUPPORTED);
    await view.setBackground(null);
  });

  it('TV-51 accessibility sees a plain View up to API 35, and a TextureView from 36', async () => {
    const name = await (await newView()).view.getAccessibilityClassName();
    expect(name).toBe(byApi({ 24: 'android.view.View', 36: 'android.view.TextureView' }));
  });
});
