package dev.droidproof.host.graphics;

import android.graphics.Bitmap;
import android.graphics.Canvas;
import android.graphics.Rect;
import java.util.function.Consumer;

/**
 * The queue between a SurfaceTexture and its one producer. Like HWUI, the consumer takes the newest frame and discards
 * the older ones. Frames are bitmaps, which the queue owns once they are posted.
 */
public final class BufferQueue {

  private final Runnable onFrameAvailable;
  private Object producer;
  private boolean abandoned;
  private boolean attached;
  private int width = 1;
  private int height = 1;
  private Bitmap locked;
  private Bitmap queued;
  private long queuedAt;
  private Bitmap current;
  private long currentAt;

  BufferQueue(Runnable onFrameAvailable) {
    this.onFrameAvailable = onFrameAvailable;
  }

  /** Fails while another producer is connected. */
  public synchronized boolean connect(Object candidate) {
    if (producer == null && !abandoned) {
      producer = candidate;
    }
    return producer == candidate && !abandoned;
  }

  public synchronized void disconnect(Object leaving) {
    if (producer == leaving) {
      producer = null;
    }
  }

  public void post(Bitmap frame) {
    synchronized (this) {
      if (abandoned) {
        frame.recycle();
        return;
      }
      recycle(queued);
      queued = frame;
      queuedAt = System.nanoTime();
    }
    onFrameAvailable.run();
  }

  /** Points the canvas at a new buffer. What lies outside the dirty area is copied from the last frame, if there is one. */
  synchronized boolean lock(Object painter, Canvas canvas, Rect dirty) {
    if (locked != null || !connect(painter)) {
      return false;
    }
    Bitmap last = queued == null ? current : queued;
    boolean keeps = dirty != null && last != null && last.getWidth() == width && last.getHeight() == height;
    locked = keeps
      ? last.copy(Bitmap.Config.ARGB_8888, true)
      : Bitmap.createBitmap(width, height, Bitmap.Config.ARGB_8888);
    canvas.setBitmap(locked);
    if (dirty != null) {
      if (!keeps) {
        dirty.set(0, 0, width, height);
      } else if (!dirty.intersect(0, 0, width, height)) {
        dirty.setEmpty();
      }
      canvas.clipRect(dirty);
    }
    return true;
  }

  void unlockAndPost(Canvas canvas) {
    Bitmap frame;
    synchronized (this) {
      frame = locked;
      locked = null;
    }
    canvas.setBitmap(null);
    if (frame != null) {
      post(frame);
    }
  }

  synchronized void setDefaultSize(int newWidth, int newHeight) {
    width = Math.max(newWidth, 1);
    height = Math.max(newHeight, 1);
  }

  synchronized void latch() {
    if (queued != null) {
      // Safe while the render thread draws it: a display list holds the pixels, not the Bitmap.
      recycle(current);
      current = queued;
      currentAt = queuedAt;
      queued = null;
    }
  }

  /** Lends the latched frame, and says whether there was one. */
  synchronized boolean useCurrent(Consumer<Bitmap> use) {
    if (current != null) {
      use.accept(current);
    }
    return current != null;
  }

  synchronized long timestamp() {
    return currentAt;
  }

  /** While a layer is attached, the latched frame outlives the queue's being abandoned, as HWUI holds its buffer. */
  synchronized void setAttached(boolean isAttached) {
    attached = isAttached;
    freeUnused();
  }

  synchronized void abandon() {
    abandoned = true;
    freeUnused();
  }

  synchronized boolean isAbandoned() {
    return abandoned;
  }

  private void freeUnused() {
    if (abandoned) {
      recycle(queued);
      queued = null;
    }
    if (abandoned && !attached) {
      recycle(current);
      current = null;
    }
  }

  /** The JVM does not see native memory, so frames would otherwise pile up between collections. */
  private static void recycle(Bitmap frame) {
    if (frame != null) {
      frame.recycle();
    }
  }
}
