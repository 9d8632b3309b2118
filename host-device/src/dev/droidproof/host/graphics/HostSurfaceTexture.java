package dev.droidproof.host.graphics;

import android.graphics.SurfaceTexture;
import java.lang.ref.WeakReference;
import org.robolectric.annotation.Implementation;
import org.robolectric.annotation.Implements;
import org.robolectric.shadow.api.Shadow;
import org.robolectric.util.ReflectionHelpers;
import org.robolectric.util.ReflectionHelpers.ClassParameter;

/** A SurfaceTexture's native side, without GL. */
@Implements(SurfaceTexture.class)
public class HostSurfaceTexture {

  private BufferQueue queue;

  static BufferQueue queueOf(SurfaceTexture texture) {
    return Shadow.<HostSurfaceTexture>extract(texture).queue;
  }

  @Implementation
  protected void nativeInit(
    boolean detached,
    int textureName,
    boolean singleBuffer,
    WeakReference<SurfaceTexture> self
  ) {
    queue = new BufferQueue(() ->
      ReflectionHelpers.callStaticMethod(
        SurfaceTexture.class,
        "postEventFromNative",
        ClassParameter.from(WeakReference.class, self)
      )
    );
  }

  @Implementation
  protected void nativeSetDefaultBufferSize(int width, int height) {
    queue.setDefaultSize(width, height);
  }

  @Implementation
  protected long nativeGetTimestamp() {
    return queue.timestamp();
  }

  @Implementation
  protected void nativeRelease() {
    queue.abandon();
  }

  @Implementation
  protected boolean nativeIsReleased() {
    return queue.isAbandoned();
  }

  @Implementation
  protected void nativeFinalize() {
    queue.abandon();
  }
}
