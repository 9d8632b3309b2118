package dev.droidproof.host.ui;

import android.app.Activity;
import android.view.ViewRootImpl;
import dev.droidproof.host.Settings;
import dev.droidproof.host.graphics.FrameHistory;
import dev.droidproof.host.graphics.SlowGraphics;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.robolectric.Robolectric;
import org.robolectric.android.controller.ActivityController;
import org.robolectric.shadow.api.Shadow;
import org.robolectric.shadows.ShadowViewRootImpl;
import org.robolectric.util.ReflectionHelpers;
import org.robolectric.util.ReflectionHelpers.ClassParameter;

/** The process's activities. Each one covers the screen, so the one beneath is stopped and its window hidden. */
public final class ActivityStack {

  private static final Deque<ActivityController<? extends Activity>> STACK = new ConcurrentLinkedDeque<>();
  /** The first is under way. Main thread only. */
  private static final Queue<Runnable> CHANGES = new ArrayDeque<>();

  private ActivityStack() {}

  /** Null if there is none. */
  public static Activity top() {
    ActivityController<? extends Activity> top = STACK.peek();
    return top == null ? null : top.get();
  }

  /** Does nothing if an activity of that class is in front by the time that its turn comes. */
  static void start(String className) {
    inTurn(() -> {
      if (top() == null || !top().getClass().getName().equals(className)) {
        push(className);
      }
    });
  }

  static void finish(Activity activity) {
    inTurn(() ->
      STACK.stream()
        .filter(entry -> entry.get() == activity)
        .findFirst()
        .ifPresent(ActivityStack::remove)
    );
  }

  /** Robolectric runs the main thread's messages in the middle of a change, and one of them may ask for another. */
  private static void inTurn(Runnable change) {
    CHANGES.add(change);
    if (CHANGES.size() > 1) {
      return;
    }
    while (!CHANGES.isEmpty()) {
      try {
        CHANGES.peek().run();
      } finally {
        CHANGES.remove();
      }
    }
  }

  private static void push(String className) {
    Class<? extends Activity> type = ReflectionHelpers.loadClass(
      ActivityStack.class.getClassLoader(),
      className
    ).asSubclass(Activity.class);
    ActivityController<? extends Activity> covered = STACK.peek();
    if (covered != null) {
      pause(covered);
    }
    ActivityController<? extends Activity> activity = Robolectric.buildActivity(type).create();
    // One that finishes in onCreate is never started.
    if (activity.get().isFinishing()) {
      if (covered != null) {
        resume(covered);
      }
      activity.destroy();
      return;
    }
    if (covered == null) {
      FrameHistory.follow(activity.get().getWindow(), className);
    }
    SlowGraphics.follow(activity.get().getWindow());
    activity.start().postCreate(null).resume().visible().topActivityResumed(true);
    setFocus(windowOf(activity), true);
    STACK.push(activity);
    if (covered != null) {
      setVisible(windowOf(covered), false);
      covered.stop();
    }
  }

  private static void remove(ActivityController<? extends Activity> leaving) {
    boolean wasInFront = leaving == STACK.peek();
    STACK.remove(leaving);
    if (wasInFront) {
      pause(leaving);
      if (!STACK.isEmpty()) {
        setVisible(windowOf(STACK.peek()), true);
        resume(STACK.peek().restart());
      }
      leaving.stop();
    }
    leaving.destroy();
  }

  private static void pause(ActivityController<? extends Activity> activity) {
    setFocus(windowOf(activity), false);
    activity.topActivityResumed(false).pause();
  }

  private static void resume(ActivityController<? extends Activity> activity) {
    activity.resume().topActivityResumed(true);
    setFocus(windowOf(activity), true);
  }

  private static void setFocus(ViewRootImpl window, boolean focused) {
    Shadow.<ShadowViewRootImpl>extract(window).callWindowFocusChanged(focused);
  }

  private static void setVisible(ViewRootImpl window, boolean visible) {
    ClassParameter<?>[] arguments = { ClassParameter.from(boolean.class, visible), ClassParameter.from(int.class, 0) };
    // API 37 added a sequence number.
    int count = Settings.API_LEVEL >= 37 ? 2 : 1;
    ReflectionHelpers.callInstanceMethod(window, "dispatchAppVisibility", Arrays.copyOf(arguments, count));
  }

  /** Not getViewRootImpl(), which is null until the window has first been laid out. */
  private static ViewRootImpl windowOf(ActivityController<? extends Activity> activity) {
    return (ViewRootImpl) activity.get().getWindow().getDecorView().getParent();
  }
}
