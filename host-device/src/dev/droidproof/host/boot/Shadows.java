package dev.droidproof.host.boot;

import android.os.ParcelFileDescriptor;
import android.system.Os;
import android.view.Choreographer;
import dev.droidproof.host.Settings;
import dev.droidproof.host.audio.HostAudioManager;
import dev.droidproof.host.audio.HostAudioSystem;
import dev.droidproof.host.audio.HostAudioTrack;
import dev.droidproof.host.audio.HostVisualizer;
import dev.droidproof.host.binder.HostContext;
import dev.droidproof.host.binder.HostParcel;
import dev.droidproof.host.graphics.HostRecordingCanvas;
import dev.droidproof.host.graphics.HostRenderer;
import dev.droidproof.host.graphics.HostSurface;
import dev.droidproof.host.graphics.HostSurfaceTexture;
import dev.droidproof.host.graphics.HostTextureLayer;
import dev.droidproof.host.graphics.HostTextureView;
import dev.droidproof.host.graphics.HostVsync;
import dev.droidproof.host.graphics.HostWindow;
import dev.droidproof.host.graphics.TextureLayers;
import dev.droidproof.host.graphics.older.OlderRecordingCanvas;
import dev.droidproof.host.graphics.older.OlderRenderer;
import dev.droidproof.host.graphics.older.OlderThreadedRenderer;
import dev.droidproof.host.graphics.older.OlderViewRoot;
import dev.droidproof.host.media.HostCodecList;
import dev.droidproof.host.media.HostMediaPlayer;
import dev.droidproof.host.memory.HostMemoryFile;
import dev.droidproof.host.memory.HostOldMemoryFile;
import dev.droidproof.host.memory.HostSharedMemory;
import dev.droidproof.host.os.HostIoBridge;
import dev.droidproof.host.os.HostIoUtils;
import dev.droidproof.host.os.HostLinux;
import dev.droidproof.host.os.HostLocalServerSocket;
import dev.droidproof.host.os.HostLocalSocket;
import dev.droidproof.host.os.HostLog;
import dev.droidproof.host.os.HostMessageQueue;
import dev.droidproof.host.os.HostNetworkUtils;
import dev.droidproof.host.os.HostProcess;
import dev.droidproof.host.os.HostSystemClock;
import dev.droidproof.host.ui.HostActivity;
import dev.droidproof.host.ui.HostInstrumentation;
import java.util.HashMap;
import java.util.Map;
import org.robolectric.annotation.Implements;
import org.robolectric.internal.bytecode.ShadowInfo;
import org.robolectric.internal.bytecode.ShadowMap;
import org.robolectric.shadows.ShadowNativeBaseCanvas;
import org.robolectric.shadows.ShadowNativeImageReader;
import org.robolectric.shadows.ShadowNativeImageReaderSurfaceImage;
import org.robolectric.util.ReflectionHelpers;
import org.robolectric.util.ReflectionHelpers.ClassParameter;

/** Every place where the host device supplies what lies under the framework. Each replaces Robolectric's shadow. */
public final class Shadows {

  private static final Class<?>[] ALL = {
    HostActivity.class,
    HostAudioManager.class,
    HostAudioSystem.class,
    HostAudioTrack.class,
    HostCodecList.class,
    HostContext.class,
    HostInstrumentation.class,
    HostIoBridge.class,
    HostIoUtils.class,
    HostLinux.class,
    HostLocalServerSocket.class,
    HostLocalSocket.class,
    HostLog.class,
    HostMediaPlayer.class,
    HostMemoryFile.class,
    HostMessageQueue.class,
    HostNetworkUtils.class,
    HostOldMemoryFile.class,
    HostParcel.class,
    HostProcess.class,
    HostRecordingCanvas.class,
    HostRenderer.class,
    HostSharedMemory.class,
    HostSurface.class,
    HostSurfaceTexture.class,
    HostSystemClock.class,
    HostTextureView.class,
    HostVisualizer.class,
    HostVsync.class,
    HostWindow.class,
    OlderRecordingCanvas.class,
    OlderRenderer.class,
    OlderThreadedRenderer.class,
    OlderViewRoot.class,
    RealChoreographer.class,
    RealOs.class,
    RealParcelFileDescriptor.class,
  };

  private Shadows() {}

  /** A level's shadows, by the name of the class that each stands behind. */
  public static Map<String, Class<?>> at(int level) {
    Map<String, Class<?>> shadows = new HashMap<>();
    for (Class<?> shadow : ALL) {
      ShadowInfo info = ShadowMap.obtainShadowInfo(shadow);
      if (info.supportsSdk(level)) {
        shadows.put(info.shadowedClassName, shadow);
      }
    }
    shadows.put(TextureLayers.classAt(level), HostTextureLayer.class);
    if (level < 28) {
      // Robolectric records and reads a window only from API 28, but its shadows serve the levels before too.
      shadows.put("android.media.ImageReader", ShadowNativeImageReader.class);
      shadows.put("android.media.ImageReader$SurfaceImage", ShadowNativeImageReaderSurfaceImage.class);
      shadows.put("android.view.RecordingCanvas", ShadowNativeBaseCanvas.class);
    }
    return shadows;
  }

  static ShadowMap addTo(ShadowMap robolectrics) {
    ShadowMap.Builder map = robolectrics.newBuilder();
    // The public method would take the class and the levels from the shadow's annotation.
    at(Settings.API_LEVEL).forEach((shadowed, shadow) ->
      ReflectionHelpers.callInstanceMethod(
        map,
        "addShadowClass",
        ClassParameter.from(String.class, shadowed),
        ClassParameter.from(String.class, shadow.getName()),
        ClassParameter.from(boolean.class, shadow.getAnnotation(Implements.class).callNativeMethodsByDefault())
      )
    );
    return map.build();
  }

  // An empty shadow switches Robolectric's off, so that AOSP's own code runs.

  @Implements(Choreographer.class)
  public static class RealChoreographer {}

  @Implements(Os.class)
  public static class RealOs {}

  @Implements(ParcelFileDescriptor.class)
  public static class RealParcelFileDescriptor {}
}
