package dev.droidproof.host.graphics;

import android.graphics.Canvas;
import dev.droidproof.host.Settings;
import org.robolectric.shadow.api.Shadow;
import org.robolectric.util.ReflectionHelpers;

/** Handles the class that {@link HostTextureLayer} shadows, which has had three names. */
public final class TextureLayers {

  private TextureLayers() {}

  public static String classAt(int level) {
    if (level >= 31) {
      return "android.graphics.TextureLayer";
    }
    return level >= 28 ? "android.view.TextureLayer" : "android.view.HardwareLayer";
  }

  public static Object create() {
    ClassLoader framework = TextureLayers.class.getClassLoader();
    return Shadow.newInstanceOf(ReflectionHelpers.loadClass(framework, classAt(Settings.API_LEVEL)));
  }

  public static void draw(Object layer, Canvas canvas) {
    Shadow.<HostTextureLayer>extract(layer).draw(canvas);
  }
}
