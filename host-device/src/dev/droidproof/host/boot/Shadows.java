package dev.droidproof.host.boot;

import android.os.ParcelFileDescriptor;
import android.system.Os;
import android.view.Choreographer;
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
import dev.droidproof.host.media.HostMediaPlayer;
import dev.droidproof.host.memory.HostMemoryFile;
import dev.droidproof.host.memory.HostSharedMemory;
import dev.droidproof.host.os.HostIoUtils;
import dev.droidproof.host.os.HostLinux;
import dev.droidproof.host.os.HostLocalServerSocket;
import dev.droidproof.host.os.HostLocalSocket;
import dev.droidproof.host.os.HostLog;
import dev.droidproof.host.os.HostMessageQueue;
import dev.droidproof.host.os.HostProcess;
import dev.droidproof.host.os.HostSystemClock;
import dev.droidproof.host.ui.HostActivity;
import dev.droidproof.host.ui.HostInstrumentation;
import org.robolectric.annotation.Implements;

/** Every place where the host device supplies what lies under the framework. Each replaces Robolectric's shadow. */
public final class Shadows {

  static final Class<?>[] ALL = {
    HostActivity.class,
    HostContext.class,
    HostInstrumentation.class,
    HostIoUtils.class,
    HostLinux.class,
    HostLocalServerSocket.class,
    HostLocalSocket.class,
    HostLog.class,
    HostMediaPlayer.class,
    HostMemoryFile.class,
    HostMessageQueue.class,
    HostParcel.class,
    HostProcess.class,
    HostRecordingCanvas.class,
    HostRenderer.class,
    HostSharedMemory.class,
    HostSurface.class,
    HostSurfaceTexture.class,
    HostSystemClock.class,
    HostTextureLayer.class,
    HostTextureView.class,
    HostVsync.class,
    HostWindow.class,
    RealChoreographer.class,
    RealOs.class,
    RealParcelFileDescriptor.class,
  };

  private Shadows() {}

  // An empty shadow switches Robolectric's off, so that AOSP's own code runs.

  @Implements(Choreographer.class)
  public static class RealChoreographer {}

  @Implements(Os.class)
  public static class RealOs {}

  @Implements(ParcelFileDescriptor.class)
  public static class RealParcelFileDescriptor {}
}
