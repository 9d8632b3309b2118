package dev.droidproof.host.ui;

import android.app.Activity;
import android.view.ViewRootImpl;
import dev.droidproof.host.Settings;
import dev.droidproof.host.graphics.FrameHistory;
import dev.droidproof.host.graphics.SlowGraphics;
import java.util.Arrays;
import java.util.Deque;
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

  private ActivityStack() {}

  /** Null if there is none. */
  public static Activity top() {
    return STACK.isEmpty() ? null : STACK.peek().get();
  }

  static void push(String className) {
    Class<? extends Activity> type = ReflectionHelpers.loadClass(
      ActivityStack.class.getClassLoader(),
      className
    ).asSubclass(Activity.class);
    ActivityController<? extends Activity> covered = STACK.peek();
    if (covered != null) {
      setFocus(windowOf(covered), false);
      covered.topActivityResumed(false).pause();
    }
    ActivityController<? extends Activity> activity = Robolectric.buildActivity(type).create();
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

  static void finish(Activity activity) {
    if (activity != top() || STACK.size() == 1) {
      return;
    }
    ActivityController<? extends Activity> leaving = STACK.pop();
    setFocus(windowOf(leaving), false);
    leaving.topActivityResumed(false).pause();
    setVisible(windowOf(STACK.peek()), true);
    STACK.peek().restart().resume().topActivityResumed(true);
    setFocus(windowOf(STACK.peek()), true);
    leaving.stop().destroy();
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
