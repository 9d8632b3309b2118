package dev.droidproof.host.graphics;

import android.graphics.RecordingCanvas;
import android.graphics.TextureLayer;
import org.robolectric.annotation.Implementation;
import org.robolectric.annotation.Implements;
import org.robolectric.annotation.RealObject;
import org.robolectric.shadow.api.Shadow;
import org.robolectric.shadows.ShadowNativeRecordingCanvas;

@Implements(value = RecordingCanvas.class, callNativeMethodsByDefault = true)
public class HostRecordingCanvas extends ShadowNativeRecordingCanvas {

  @RealObject
  private RecordingCanvas canvas;

  @Implementation
  protected void drawTextureLayer(TextureLayer layer) {
    Shadow.<HostTextureLayer>extract(layer).draw(canvas);
  }
}
