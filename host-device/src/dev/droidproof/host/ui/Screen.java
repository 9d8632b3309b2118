package dev.droidproof.host.ui;

import android.app.Activity;
import android.media.Image;
import android.media.ImageReader;
import android.os.SystemClock;
import android.view.InputDevice;
import android.view.MotionEvent;
import android.view.Surface;
import android.view.View;
import android.view.ViewRootImpl;
import dev.droidproof.host.Levels;
import dev.droidproof.host.Settings;
import dev.droidproof.host.process.DeviceLink.Message;
import dev.droidproof.host.process.MainThread;
import java.io.IOException;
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

  /** Returns once the first frame has been drawn, as `am start -W` does, or the activity has finished without one. */
  public void startActivity(String className) throws ExecutionException, InterruptedException {
    CountDownLatch drawn = new CountDownLatch(1);
    MainThread.call(() -> {
      if (ActivityStack.top() == null) {
        ActivityStack.start(className);
      }
      if (ActivityStack.top() == null) {
        drawn.countDown();
        return null;
      }
      if (Settings.API_LEVEL >= 37) {
        onceCommitted(drawn::countDown);
      } else {
        // The older libraries never call back. What is posted during a frame runs after it.
        decor().postOnAnimation(() -> decor().post(drawn::countDown));
      }
      decor().invalidate();
      return null;
    });
    drawn.await();
  }

  /** Names the file that holds the first bytes of the window's buffer as HWUI last drew it. */
  public Message capture(int bytes) throws ExecutionException, InterruptedException, IOException {
    // Between frames the buffer is whole. If the main thread is stuck, nothing is drawing either.
    Future<Message> between = MainThread.post(() -> readBuffer(bytes));
    try {
      return between.get(BUSY_MAIN_THREAD_MS, TimeUnit.MILLISECONDS);
    } catch (TimeoutException e) {
      between.cancel(false);
      return readBuffer(bytes);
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

  @Levels(from = 37)
  private void onceCommitted(Runnable action) {
    decor().getViewTreeObserver().registerFrameCommitCallback(action);
  }

  private View decor() {
    Activity top = ActivityStack.top();
    if (top == null) {
      throw new IllegalStateException("The app has no activity on the screen");
    }
    return top.getWindow().getDecorView();
  }

  private synchronized Message readBuffer(int bytes) throws IOException {
    ViewRootImpl root = decor().getViewRootImpl();
    // Waits for the render thread to finish what it has been given.
    if (decor().getThreadedRenderer() != null) {
      ReflectionHelpers.callInstanceMethod(decor().getThreadedRenderer(), "fence");
    }
    Surface surface = ReflectionHelpers.getField(root, "mSurface");
    ImageReader reader = ReflectionHelpers.callInstanceMethod(Shadow.extract(surface), "getContainerImageReader");
    try (Image image = reader.acquireNextImage()) {
      return Message.of(Map.of("file", FrameBuffer.store(image.getPlanes()[0].getBuffer().slice(0, bytes))));
    }
  }
}
