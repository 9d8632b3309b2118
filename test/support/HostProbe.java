import android.app.Activity;
import android.content.Intent;
import android.content.pm.ServiceInfo;
import android.graphics.SurfaceTexture;
import android.media.ImageWriter;
import android.media.audiofx.Visualizer;
import android.opengl.GLES20;
import android.os.Bundle;
import android.os.Handler;
import android.os.IBinder;
import android.os.Looper;
import android.os.MemoryFile;
import android.system.Os;
import android.util.Log;
import android.view.Surface;
import java.io.FileDescriptor;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.robolectric.RuntimeEnvironment;
import org.robolectric.internal.bytecode.RobolectricInternals;

/** An app that tries the host device's runtime from the inside, and logs each outcome as `name: outcome`. */
public final class HostProbe extends Activity {

  private static final String BINDING = "$nativeBinding";

  @Override
  protected void onCreate(Bundle state) {
    super.onCreate(state);
    attempt("unshadowed", () -> GLES20.glGetError());
    attempt("our shadow", () -> Os.getpgid(0));
    attempt("their shadow", Visualizer::getMaxCaptureRate);
    attempt("constructor", () -> ImageWriter.newInstance(new Surface(new SurfaceTexture(false)), 1));
    attempt("dup", () -> {
      FileDescriptor region = new MemoryFile("n", 3).getFileDescriptor();
      FileDescriptor copy = Os.dup(region);
      return copy != region && Os.fstat(copy).st_size == 3;
    });
    attempt("local interface", () -> {
      Method of = Class.forName("dev.droidproof.host.binder.RemoteBinder").getDeclaredMethod("of", ServiceInfo.class);
      of.setAccessible(true);
      return ((IBinder) of.invoke(null, new ServiceInfo())).queryLocalInterface("any");
    });
    attempt("natives", HostProbe::listSilentNatives);
    // While this activity is itself still being started.
    startActivity(new Intent(this, FinishesInOnCreate.class));
    startActivity(new Intent(this, FinishesAtOnce.class));
  }

  /** Logs each native method of the framework that is left to answer 0 or null, and counts them all. */
  private static int listSilentNatives() throws Exception {
    int count = 0;
    for (String className : classesWithNatives()) {
      Class<?> owner = Class.forName(className, false, HostProbe.class.getClassLoader());
      for (Method binding : owner.getDeclaredMethods()) {
        if (binding.getName().endsWith(BINDING)) {
          String name = binding.getName().replace("$$robo$$", "").replace(BINDING, "");
          boolean isStatic = Modifier.isStatic(binding.getModifiers());
          MethodType type = MethodType.methodType(binding.getReturnType(), binding.getParameterTypes());
          MethodType called = isStatic ? type : type.insertParameterTypes(0, owner);
          if (RobolectricInternals.findShadowMethodHandle(owner, name, called, isStatic, true) == null) {
            say("silent", className + "." + name);
          }
          count++;
        }
      }
    }
    return count;
  }

  private static List<String> classesWithNatives() throws Exception {
    List<String> names = new ArrayList<>();
    try (ZipFile jar = new ZipFile(RuntimeEnvironment.getAndroidFrameworkJarPath().toFile())) {
      for (ZipEntry entry : Collections.list(jar.entries())) {
        String path = entry.getName();
        if (
          path.matches("(android|dalvik|libcore)/[^$]*\\.class") &&
          new String(jar.getInputStream(entry).readAllBytes(), StandardCharsets.ISO_8859_1).contains(BINDING)
        ) {
          names.add(path.replace(".class", "").replace('/', '.'));
        }
      }
    }
    return names;
  }

  private static void attempt(String name, Callable<?> call) {
    try {
      say(name, call.call());
    } catch (Throwable e) {
      say(name, e);
    }
  }

  private static void say(String name, Object outcome) {
    Log.i("HostProbe", name + ": " + outcome);
  }

  public abstract static class Logged extends Activity {

    @Override
    protected void onStart() {
      super.onStart();
      say(getClass().getSimpleName(), "started");
    }

    @Override
    protected void onDestroy() {
      super.onDestroy();
      say(getClass().getSimpleName(), "destroyed");
    }
  }

  public static final class FinishesInOnCreate extends Logged {

    @Override
    protected void onCreate(Bundle state) {
      super.onCreate(state);
      finish();
    }
  }

  public static final class FinishesAtOnce extends Logged {

    @Override
    protected void onCreate(Bundle state) {
      super.onCreate(state);
      new Handler(Looper.getMainLooper()).post(this::finish);
    }
  }
}
