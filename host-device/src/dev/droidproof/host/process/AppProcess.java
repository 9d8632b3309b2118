package dev.droidproof.host.process;

import android.os.Handler;
import android.os.Looper;
import android.os.Process;
import android.os.SystemClock;
import android.util.Log;
import dev.droidproof.host.Settings;
import dev.droidproof.host.os.Posix;
import dev.droidproof.host.ui.ActivityStack;
import java.io.IOException;
import java.util.Collection;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import libcore.io.Libcore;
import org.json.JSONException;
import org.json.JSONObject;
import org.robolectric.annotation.Config;
import org.robolectric.annotation.ConscryptMode;
import org.robolectric.annotation.GraphicsMode;
import org.robolectric.annotation.LooperMode;
import org.robolectric.annotation.ResourcesMode;
import org.robolectric.annotation.SQLiteMode;
import org.robolectric.annotation.experimental.LazyApplication;
import org.robolectric.internal.AndroidSandbox;
import org.robolectric.manifest.AndroidManifest;
import org.robolectric.pluginapi.config.ConfigurationStrategy.Configuration;
import org.robolectric.shadows.ShadowSystemProperties;
import org.robolectric.util.ReflectionHelpers;

/** Runs inside the sandbox: creates the application, reports to the device, and enters the real Looper.loop(). */
public final class AppProcess {

  /** What Android's init gives every process. */
  private static final int DESCRIPTOR_LIMIT = 32768;

  private AppProcess() {}

  public static void run(AndroidSandbox sandbox) throws IOException, JSONException {
    Thread.currentThread().setName("main");
    Thread.currentThread().setContextClassLoader(sandbox.getRobolectricClassLoader());
    Posix.limitDescriptors(DESCRIPTOR_LIMIT);
    DeviceLink.connect();
    NativeRuntime.install();
    sandbox.getTestEnvironment().setUpApplicationState("app", new Modes(), manifest());
    adoptDeviceProperties();
    // The usual wrapper calls methods of Android's FileDescriptor that the JVM's does not have.
    ReflectionHelpers.setStaticField(Libcore.class, "os", ReflectionHelpers.getStaticField(Libcore.class, "rawOs"));
    Thread.setDefaultUncaughtExceptionHandler(AppProcess::crash);
    if (Fault.BLOCK_MAIN_THREAD.isInjected()) {
      stallNowAndThen(new Handler(Looper.getMainLooper()));
    }
    DeviceLink.serve(new Commands()::perform);
    try {
      Looper.loop();
    } catch (Throwable e) {
      Thread.getDefaultUncaughtExceptionHandler().uncaughtException(Thread.currentThread(), e);
    }
  }

  /** An app reads the same properties as getprop prints. */
  private static void adoptDeviceProperties() throws JSONException {
    JSONObject properties = new JSONObject(Settings.text("properties"));
    for (String name : properties.keySet()) {
      ShadowSystemProperties.override(name, properties.getString(name));
    }
  }

  private static void crash(Thread thread, Throwable cause) {
    String process = "Process: " + Settings.text("process") + ", PID: " + Process.myPid();
    Log.e("AndroidRuntime", "FATAL EXCEPTION: " + thread.getName() + "\n" + process, cause);
    // As on Android, an app on the screen lives on behind its crash dialog until something stops it.
    while (ActivityStack.top() != null) {
      LockSupport.park();
    }
    Runtime.getRuntime().halt(10);
  }

  private static void stallNowAndThen(Handler main) {
    main.postDelayed(() -> {
      SystemClock.sleep(700);
      stallNowAndThen(main);
    }, 1000);
  }

  private static AndroidManifest manifest() {
    return new AndroidManifest(null, null, null, null, "", Settings.path("apk")) {
      @Override
      public int getTargetSdkVersion() {
        return Settings.number("targetSdk");
      }
    };
  }

  private static final class Modes implements Configuration {

    private final Map<Class<?>, Object> modes = Map.ofEntries(
      Map.entry(ConscryptMode.Mode.class, ConscryptMode.Mode.OFF),
      Map.entry(LooperMode.Mode.class, LooperMode.Mode.PAUSED),
      Map.entry(LazyApplication.LazyLoad.class, LazyApplication.LazyLoad.OFF),
      Map.entry(GraphicsMode.Mode.class, GraphicsMode.Mode.NATIVE),
      Map.entry(SQLiteMode.Mode.class, SQLiteMode.Mode.NATIVE),
      Map.entry(ResourcesMode.Mode.class, ResourcesMode.Mode.NATIVE),
      Map.entry(Config.class, Config.Builder.defaults().setQualifiers(Settings.text("screen")).build())
    );

    @Override
    public <T> T get(Class<T> type) {
      return type.cast(modes.get(type));
    }

    @Override
    public Collection<Class<?>> keySet() {
      return modes.keySet();
    }

    @Override
    public Map<Class<?>, Object> map() {
      return modes;
    }
  }
}
