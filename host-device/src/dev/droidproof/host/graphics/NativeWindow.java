package dev.droidproof.host.graphics;

import android.graphics.Canvas;
import android.graphics.Rect;
import android.graphics.SurfaceTexture;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/** A producer's end of a buffer queue. Its handle is negative, which tells it from HWUI's own native pointers. */
final class NativeWindow {

  private static final AtomicLong LAST_HANDLE = new AtomicLong();
  private static final Map<Long, NativeWindow> OPEN = new ConcurrentHashMap<>();

  private final BufferQueue queue;

  private NativeWindow(BufferQueue queue) {
    this.queue = queue;
  }

  static long open(SurfaceTexture texture) {
    long handle = LAST_HANDLE.decrementAndGet();
    OPEN.put(handle, new NativeWindow(HostSurfaceTexture.queueOf(texture)));
    return handle;
  }

  /** Null if the handle is not one of ours, or is closed. */
  static NativeWindow of(long handle) {
    return OPEN.get(handle);
  }

  /** A window that has been locked stays the queue's producer until this. */
  static void close(long handle) {
    NativeWindow window = OPEN.remove(handle);
    if (window != null) {
      window.queue.disconnect(window);
    }
  }

  BufferQueue queue() {
    return queue;
  }

  boolean lock(Canvas canvas, Rect dirty) {
    return queue.lock(this, canvas, dirty);
  }
}
