package dev.droidproof.host.ui;

import android.graphics.Bitmap;
import android.graphics.Color;
import android.media.Image;
import android.media.ImageReader;
import android.os.SystemClock;
import android.view.InputDevice;
import android.view.MotionEvent;
import android.view.View;
import android.view.ViewRootImpl;
import dev.droidproof.host.process.DeviceLink.Message;
import dev.droidproof.host.process.Fault;
import dev.droidproof.host.process.MainThread;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.robolectric.shadow.api.Shadow;
import org.robolectric.util.ReflectionHelpers;

/** The activity in front, as the display and the touch screen see it. */
public final class Screen {

  private static final int BUSY_MAIN_THREAD_MS = 300;

  private long touchedAt;

  /** Returns once the first frame has been drawn, as `am start -W` does. */
  public void startActivity(String className) throws ExecutionException, InterruptedException {
    CountDownLatch drawn = new CountDownLatch(1);
    MainThread.call(() -> {
      if (ActivityStack.top() == null) {
        ActivityStack.push(className);
      }
      decor().getViewTreeObserver().registerFrameCommitCallback(drawn::countDown);
      decor().invalidate();
      return null;
    });
    drawn.await();
  }

  /** The window's buffer as HWUI last drew it, in RGBA. */
  public Message capture() throws ExecutionException, InterruptedException {
    // Between frames the buffer is whole. If the main thread is stuck, nothing is drawing either.
    Future<Message> between = MainThread.post(this::readBuffer);
    try {
      return between.get(BUSY_MAIN_THREAD_MS, TimeUnit.MILLISECONDS);
    } catch (TimeoutException e) {
      between.cancel(false);
      return readBuffer();
    }
  }

  public Map<String, Object> views() throws ExecutionException, InterruptedException {
    return MainThread.call(() -> ViewTree.describe(decor()));
  }

  /** Queues the event in the window's own input pipeline. */
  public synchronized void touch(boolean down, float x, float y) {
    long now = SystemClock.uptimeMillis();
    touchedAt = down ? now : touchedAt;
    MotionEvent event = MotionEvent.obtain(
      touchedAt,
      now,
      down ? MotionEvent.ACTION_DOWN : MotionEvent.ACTION_UP,
      x,
      y,
      0
    );
    event.setSource(InputDevice.SOURCE_TOUCHSCREEN);
    decor().getViewRootImpl().dispatchInputEvent(event);
  }

  private View decor() {
    return ActivityStack.top().getWindow().getDecorView();
  }

  private synchronized Message readBuffer() {
    ViewRootImpl root = decor().getViewRootImpl();
    // Waits for the render thread to finish what it has been given.
    if (decor().getThreadedRenderer() != null) {
      ReflectionHelpers.callInstanceMethod(decor().getThreadedRenderer(), "fence");
    }
    ImageReader reader = ReflectionHelpers.callInstanceMethod(Shadow.extract(root.mSurface), "getContainerImageReader");
    try (Image image = reader.acquireNextImage()) {
      byte[] pixels = new byte[reader.getWidth() * reader.getHeight() * 4];
      if (!Fault.BLACK_CAPTURE.isInjected()) {
        image.getPlanes()[0].getBuffer().get(pixels);
      }
      if (isBlueFirst()) {
        swapRedAndBlue(pixels);
      }
      return Message.of(Map.of("width", reader.getWidth(), "height", reader.getHeight()), pixels);
    }
  }

  /** The buffer is in Skia's own order, which depends on the system that it was built for. */
  private static boolean isBlueFirst() {
    ByteBuffer pixel = ByteBuffer.allocate(4);
    Bitmap.createBitmap(new int[] { Color.BLUE }, 1, 1, Bitmap.Config.ARGB_8888).copyPixelsToBuffer(pixel);
    return pixel.get(0) != 0;
  }

  private static void swapRedAndBlue(byte[] pixels) {
    for (int i = 0; i < pixels.length; i += 4) {
      byte first = pixels[i];
      pixels[i] = pixels[i + 2];
      pixels[i + 2] = first;
    }
  }
}
