package dev.droidproof.host.graphics.older;

import android.graphics.Canvas;
import dev.droidproof.host.graphics.TextureLayers;
import org.robolectric.annotation.ClassName;
import org.robolectric.annotation.Implementation;
import org.robolectric.annotation.Implements;
import org.robolectric.annotation.RealObject;
import org.robolectric.shadows.ShadowNativeDisplayListCanvas;

@Implements(className = "android.view.DisplayListCanvas", maxSdk = 28)
public class OlderRecordingCanvas extends ShadowNativeDisplayListCanvas {

  @RealObject
  private Canvas canvas;

  @Implementation(maxSdk = 27)
  protected void drawHardwareLayer(@ClassName("android.view.HardwareLayer") Object layer) {
    TextureLayers.draw(layer, canvas);
  }

  @Implementation(minSdk = 28)
  protected void drawTextureLayer(@ClassName("android.view.TextureLayer") Object layer) {
    TextureLayers.draw(layer, canvas);
  }
}
