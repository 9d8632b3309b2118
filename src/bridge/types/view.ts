import type { JavaObject } from '../handles.js';
import type { Listener } from '../listener.js';
import type { Bitmap, Canvas, Drawable, JavaColour, Matrix, Paint, Rect, SurfaceTexture } from './graphics.js';
import type { Recorder } from './recorder.js';

// Calls on views go to the main thread.

export const Visibility = { VISIBLE: 0, INVISIBLE: 4, GONE: 8 } as const;
export const LayerType = { NONE: 0, SOFTWARE: 1, HARDWARE: 2 } as const;

export type Context = JavaObject<'android.content.Context'>;

export interface View<Name extends string = string> extends JavaObject<Name> {
  getWidth(): Promise<number>;
  getHeight(): Promise<number>;
  isHardwareAccelerated(): Promise<boolean>;
  getAccessibilityClassName(): Promise<string>;
  setVisibility(visibility: number): Promise<void>;
  setAlpha(alpha: number): Promise<void>;
  setRotation(degrees: number): Promise<void>;
  setScaleX(scale: number): Promise<void>;
  setScaleY(scale: number): Promise<void>;
  setTranslationX(pixels: number): Promise<void>;
  setTranslationY(pixels: number): Promise<void>;
  setClipBounds(bounds: Rect | null): Promise<void>;
  getLayerType(): Promise<number>;
  setLayerType(type: number, paint: Paint | null): Promise<void>;
  setLayerPaint(paint: Paint | null): Promise<void>;
  buildLayer(): Promise<void>;
  setForeground(drawable: Drawable | null): Promise<void>;
  setBackground(drawable: Drawable | null): Promise<void>;
  setBackgroundDrawable(drawable: Drawable | null): Promise<void>;
  setBackgroundColor(colour: JavaColour): Promise<void>;
  draw(canvas: Canvas): Promise<void>;
  invalidate(): Promise<void>;
}

export interface FrameLayout<Name extends string = 'android.widget.FrameLayout'> extends View<Name> {
  addView(child: View, width: number, height: number): Promise<void>;
  removeView(child: View): Promise<void>;
}

export type SurfaceView = View<'android.view.SurfaceView'>;

export interface SurfaceTextureCallbacks {
  onSurfaceTextureAvailable: [texture: SurfaceTexture, width: number, height: number];
  onSurfaceTextureSizeChanged: [texture: SurfaceTexture, width: number, height: number];
  onSurfaceTextureUpdated: [texture: SurfaceTexture];
  onSurfaceTextureDestroyed: [texture: SurfaceTexture];
}

export interface TextureView extends View<'android.view.TextureView'> {
  isAvailable(): Promise<boolean>;
  isOpaque(): Promise<boolean>;
  setOpaque(opaque: boolean): Promise<void>;
  getSurfaceTexture(): Promise<SurfaceTexture | null>;
  setSurfaceTexture(texture: SurfaceTexture | null): Promise<void>;
  getSurfaceTextureListener(): Promise<Listener<SurfaceTextureCallbacks> | null>;
  setSurfaceTextureListener<C extends SurfaceTextureCallbacks>(listener: Listener<C> | null): Promise<void>;
  getBitmap(into?: Bitmap | null): Promise<Bitmap | null>;
  getBitmap(width: number, height: number): Promise<Bitmap | null>;
  lockCanvas(dirty?: Rect): Promise<Canvas | null>;
  unlockCanvasAndPost(canvas: Canvas | null): Promise<void>;
  getTransform(into: Matrix | null): Promise<Matrix>;
  setTransform(matrix: Matrix | null): Promise<void>;
}

export interface TextureViewClass {
  new: (context: Context, attributes?: null, styleAttribute?: number, styleResource?: number) => Promise<TextureView>;
}

export interface FrameMetricsCallbacks {
  onFrameMetricsAvailable: [window: Window, metrics: JavaObject, lostReports: number];
}

export interface Window extends JavaObject<'android.view.Window'> {
  addOnFrameMetricsAvailableListener(listener: null, handler: null): Promise<void>;
  removeOnFrameMetricsAvailableListener(listener: Listener<FrameMetricsCallbacks> | Recorder): Promise<void>;
}

/** For callbacks that run, there is the probe `FrameCallbacks`. */
export interface Choreographer extends JavaObject<'android.view.Choreographer'> {
  postFrameCallback(callback: null): Promise<void>;
  postFrameCallbackDelayed(callback: null, delayMillis: number): Promise<void>;
  removeFrameCallback(callback: null): Promise<void>;
}
