package dev.droidproof.host.graphics;

import android.graphics.Bitmap;
import android.graphics.Canvas;
import android.graphics.Color;
import android.graphics.ColorMatrixColorFilter;
import android.graphics.Matrix;
import android.graphics.Paint;
import android.graphics.PorterDuff;
import android.graphics.PorterDuffXfermode;
import android.graphics.Rect;
import android.graphics.SurfaceTexture;
import android.graphics.TextureLayer;
import dev.droidproof.host.Settings;
import dev.droidproof.host.process.Fault;
import org.robolectric.annotation.Implementation;
import org.robolectric.annotation.Implements;

/** Draws a queue's latched frame with Skia, where HWUI on a device would sample a GPU texture. */
@Implements(TextureLayer.class)
public class HostTextureLayer {

  private static final float[] RED_FOR_BLUE = { 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 1, 0 };

  private final Matrix transform = new Matrix();
  private final Rect bounds = new Rect();
  /** Of the texture that the view last gave. */
  private BufferQueue given;
  /** Of the texture that the layer is attached to. */
  private BufferQueue queue;
  private Paint layerPaint;
  private boolean opaque;

  @Implementation
  protected void setSurfaceTexture(SurfaceTexture texture) {
    given = HostSurfaceTexture.queueOf(texture);
  }

  @Implementation
  protected void detachSurfaceTexture() {
    if (queue != null) {
      queue.setAttached(false);
    }
    queue = null;
    given = null;
  }

  @Implementation
  protected boolean prepare(int width, int height, boolean isOpaque) {
    bounds.set(0, 0, width, height);
    opaque = isOpaque;
    return true;
  }

  @Implementation
  protected void updateSurfaceTexture() {
    attachOnce();
    if (queue != null && queue == given) {
      queue.latch();
    }
  }

  @Implementation
  protected void setTransform(Matrix matrix) {
    transform.set(Fault.IGNORE_TRANSFORM.isInjected() ? null : matrix);
  }

  @Implementation
  protected void setLayerPaint(Paint paint) {
    layerPaint = paint;
  }

  /** The frame alone, scaled to fill the bitmap: no transform and no layer paint. */
  @Implementation
  protected boolean copyInto(Bitmap bitmap) {
    SlowGraphics.readBack();
    attachOnce();
    Paint paint = framePaint();
    paint.setXfermode(new PorterDuffXfermode(PorterDuff.Mode.SRC));
    return (
      queue != null &&
      queue.useCurrent(frame -> {
        Canvas canvas = new Canvas(bitmap);
        canvas.drawBitmap(frame, null, new Rect(0, 0, bitmap.getWidth(), bitmap.getHeight()), paint);
        if (Fault.BLACK_CAPTURE.isInjected()) {
          canvas.drawColor(Color.BLACK);
        }
        canvas.setBitmap(null);
      })
    );
  }

  /** Of a layer's paint, HWUI uses the alpha, the blend mode and the colour filter. */
  void draw(Canvas canvas) {
    attachOnce();
    Paint paint = framePaint();
    if (layerPaint != null) {
      paint.setAlpha(layerPaint.getAlpha());
      paint.setXfermode(layerPaint.getXfermode());
      paint.setColorFilter(layerPaint.getColorFilter());
    }
    if (opaque && paint.getXfermode() == null && paint.getAlpha() == 255) {
      paint.setXfermode(new PorterDuffXfermode(PorterDuff.Mode.SRC));
    }
    if (queue != null) {
      queue.useCurrent(frame -> {
        canvas.save();
        canvas.concat(transform);
        canvas.drawBitmap(frame, null, bounds, paint);
        canvas.restore();
      });
    }
  }

  /** HWUI attaches a layer's first texture alone. One that replaces it gives no frames, and the last one stays. */
  private void attachOnce() {
    if (queue == null && given != null) {
      queue = given;
      queue.setAttached(true);
      queue.latch();
    }
  }

  private static Paint framePaint() {
    Paint paint = new Paint();
    // Without it, the older Skia rounds a shift to whole pixels, which no GPU's sampler does.
    paint.setAntiAlias(!Settings.HAS_OWN_NATIVES);
    paint.setDither(false);
    paint.setFilterBitmap(true);
    if (Fault.SWAP_RED_BLUE.isInjected()) {
      paint.setColorFilter(new ColorMatrixColorFilter(RED_FOR_BLUE));
    }
    return paint;
  }
}
