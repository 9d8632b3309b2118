package dev.droidproof.host.process;

import android.graphics.Typeface;
import android.text.Hyphenator;
import dev.droidproof.host.Levels;
import dev.droidproof.host.Settings;
import java.io.File;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicReference;
import org.robolectric.nativeruntime.DefaultNativeRuntimeLoader;
import org.robolectric.pluginapi.NativeRuntimeLoader;
import org.robolectric.util.ReflectionHelpers;

/**
 * Loads the framework's native library from the folder that set-up unpacked. Robolectric's own loader copies hundreds
 * of megabytes into the temporary folder, and fails on a path with a space.
 */
final class NativeRuntime extends DefaultNativeRuntimeLoader {

  static void install() {
    AtomicReference<NativeRuntimeLoader> loader = ReflectionHelpers.getStaticField(
      DefaultNativeRuntimeLoader.class,
      "nativeRuntimeLoader"
    );
    loader.set(new NativeRuntime());
  }

  @Override
  public synchronized void ensureLoaded() {
    if (loaded.getAndSet(true)) {
      return;
    }
    Path system = Settings.path("system");
    System.setProperty("robolectric.nativeruntime.fontdir", system.resolve("fonts") + File.separator);
    System.setProperty("icu.data.path", system.resolve("icu").toFile().listFiles()[0].getPath());
    System.setProperty("icu.locale.default", Locale.getDefault().toLanguageTag());
    String library = Settings.path("natives").resolve(libraryName()).toString();
    String hyphenation = system.resolve("hyphen-data").toString();
    if (Settings.HAS_OWN_NATIVES) {
      loadOwn(library, hyphenation);
    } else {
      System.load(library);
      System.setProperty("hyphen.data.dir", hyphenation);
    }
    if (Settings.API_LEVEL >= 28) {
      Hyphenator.init();
    }
  }

  @Levels(from = 35)
  private void loadOwn(String library, String hyphenation) {
    System.setProperty("use_base_native_hostruntime", "true");
    System.setProperty("core_native_classes", String.join(",", getCoreClassNatives()));
    System.setProperty("graphics_native_classes", String.join(",", getGraphicsNatives()));
    System.setProperty("method_binding_format", METHOD_BINDING_FORMAT);
    System.load(library);
    invokeDeferredStaticInitializers();
    setNativeSystemProperty("ro.hyphen.data.dir", hyphenation);
    Typeface.loadPreinstalledSystemFontMap();
  }
}
