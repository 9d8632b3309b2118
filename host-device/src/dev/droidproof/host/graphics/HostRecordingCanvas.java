package dev.droidproof.host.graphics;

import android.graphics.RecordingCanvas;
import android.graphics.TextureLayer;
import org.robolectric.annotation.ClassName;
import org.robolectric.annotation.Implementation;
import org.robolectric.annotation.Implements;
import org.robolectric.annotation.RealObject;
import org.robolectric.shadows.ShadowNativeRecordingCanvas;

@Implements(value = RecordingCanvas.class, minSdk = 29, callNativeMethodsByDefault = true)
public class HostRecordingCanvas extends ShadowNativeRecordingCanvas {

  @RealObject
  private RecordingCanvas canvas;

  @Implementation(maxSdk = 30, methodName = "drawTextureLayer")
  protected void drawOlderLayer(@ClassName("android.view.TextureLayer") Object layer) {
    TextureLayers.draw(layer, canvas);
  }

  @Implementation(minSdk = 31)
  protected void drawTextureLayer(TextureLayer layer) {
    TextureLayers.draw(layer, canvas);
  }
}
