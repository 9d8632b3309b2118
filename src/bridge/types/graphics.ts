import type { JavaObject } from '../handles.js';

/** Colours are Java ints, so signed: write `0xffff0000 | 0`. */
export type JavaColour = number;
export type BitmapConfig = 'ARGB_8888' | 'RGB_565';
export type Drawable = JavaObject<'android.graphics.drawable.ColorDrawable'>;

export interface Bitmap extends JavaObject<'android.graphics.Bitmap'> {
  getWidth(): Promise<number>;
  getHeight(): Promise<number>;
  getConfig(): Promise<string>;
  eraseColor(colour: JavaColour): Promise<void>;
  recycle(): Promise<void>;
}

export interface Canvas extends JavaObject<'android.graphics.Canvas'> {
  getWidth(): Promise<number>;
  getHeight(): Promise<number>;
  getClipBounds(): Promise<Rect>;
  isHardwareAccelerated(): Promise<boolean>;
  drawColor(colour: JavaColour): Promise<void>;
}

export interface Matrix extends JavaObject<'android.graphics.Matrix'> {
  setRotate(degrees: number, pivotX: number, pivotY: number): Promise<void>;
  /** The nine values, row by row. */
  setValues(values: readonly number[]): Promise<void>;
  reset(): Promise<void>;
  isIdentity(): Promise<boolean>;
  equals(other: Matrix): Promise<boolean>;
}

export interface Paint extends JavaObject<'android.graphics.Paint'> {
  setAlpha(alpha: number): Promise<void>;
}

export interface Rect extends JavaObject<'android.graphics.Rect'> {
  /** `left top right bottom`. */
  flattenToString(): Promise<string>;
  contains(left: number, top: number, right: number, bottom: number): Promise<boolean>;
}

export interface SurfaceTexture extends JavaObject<'android.graphics.SurfaceTexture'> {
  /** Hidden before API 26. */
  isReleased(): Promise<boolean>;
  release(): Promise<void>;
}

export interface Surface extends JavaObject<'android.view.Surface'> {
  lockCanvas(dirty: Rect | null): Promise<Canvas>;
  unlockCanvasAndPost(canvas: Canvas): Promise<void>;
  release(): Promise<void>;
}
