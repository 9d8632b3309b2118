import type { JavaObject } from '../handles.js';
import type { Listener } from '../listener.js';

export type Context = JavaObject<'android.content.Context'>;

export interface Bitmap extends JavaObject<'android.graphics.Bitmap'> {
  getWidth(): Promise<number>;
  getHeight(): Promise<number>;
  getConfig(): Promise<string>;
}

export interface Canvas extends JavaObject<'android.graphics.Canvas'> {
  getWidth(): Promise<number>;
  getHeight(): Promise<number>;
  isHardwareAccelerated(): Promise<boolean>;
}

export interface Matrix extends JavaObject<'android.graphics.Matrix'> {
  setRotate(degrees: number, pivotX: number, pivotY: number): Promise<void>;
}

export interface SurfaceTexture extends JavaObject<'android.graphics.SurfaceTexture'> {
  release(): Promise<void>;
}

export interface Surface extends JavaObject<'android.view.Surface'> {
  release(): Promise<void>;
}

export interface SurfaceTextureCallbacks {
  onSurfaceTextureAvailable: [texture: SurfaceTexture, width: number, height: number];
  onSurfaceTextureSizeChanged: [texture: SurfaceTexture, width: number, height: number];
  onSurfaceTextureUpdated: [texture: SurfaceTexture];
  onSurfaceTextureDestroyed: [texture: SurfaceTexture];
}

/** Calls go to the main thread. */
export interface TextureView extends JavaObject<'android.view.TextureView'> {
  isAvailable(): Promise<boolean>;
  getSurfaceTexture(): Promise<SurfaceTexture | null>;
  setSurfaceTextureListener<C extends SurfaceTextureCallbacks>(listener: Listener<C> | null): Promise<void>;
  getBitmap(): Promise<Bitmap | null>;
  lockCanvas(): Promise<Canvas | null>;
  unlockCanvasAndPost(canvas: Canvas | null): Promise<void>;
  setTransform(matrix: Matrix | null): Promise<void>;
  getWidth(): Promise<number>;
  getHeight(): Promise<number>;
}
