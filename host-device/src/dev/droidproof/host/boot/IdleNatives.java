package dev.droidproof.host.boot;

import static java.util.Map.entry;

import java.lang.invoke.MethodType;
import java.util.Map;
import java.util.Set;

/**
 * The native methods that the framework calls on its own, and that have nothing to do here. They answer 0, false or
 * null. Every other one that nobody implements throws.
 */
final class IdleNatives {

  /** A class calls one of these as it loads, for JNI to look up its members. The error is left for its first use. */
  private static final Set<String> CLASS_SET_UP = Set.of("native_init", "nativeClassInit", "_nativeClassInit");

  /** By class, a pattern of its methods' names. */
  private static final Map<String, String> BY_CLASS = Map.ofEntries(
    // There is no compositor. A window draws straight into its buffer, and what it asks of its layer goes nowhere.
    entry(
      "android.graphics.BLASTBufferQueue",
      "native(Create|Destroy|IsSameSurfaceControl|MergeWithNextTransaction|Set\\w+)"
    ),
    entry(
      "android.view.SurfaceControl",
      "native((Create|Apply|Merge)Transaction|AddTransactionCompletedListener|Sanitize|Release|Set\\w+" +
        "|Get(Handle|LayerId|Name|TransformHint|Native\\w+Finalizer))"
    ),
    entry("android.view.SurfaceSession", "nativeCreate"),
    // Touches are queued in the window itself, with no channel and no ids.
    entry("android.view.InputChannel", "native(Dispose|GetFinalizer)"),
    entry("android.view.InputEventReceiver", "native(Init|GetFrameMetricsObserver)"),
    entry("android.view.MotionEvent", "nativeGetId"),
    // Before API 29: shadows' light, modes that are off, and a pause and buffers that software drawing does not need.
    entry(
      "android.view.ThreadedRenderer",
      "n(Setup|SetLightCenter|SetWideGamut|SetHighContrastText|HackySetRTAnimationsEnabled|PauseSurface|AllocateBuffers)"
    ),
    // Called only to discard a list, which then stays until its view is drawn again.
    entry("android.view.RenderNode", "nSetDisplayList"),
    // There is no Binder driver, so no thread is ever in a transaction or has a caller's identity.
    entry(
      "android.os.Binder",
      "init|destroy(Binder)?|getNative(BBinderHolder|Finalizer)|(clear|restore)CallingIdentity|flushPendingCommands" +
        "|isDirectlyHandlingTransactionNative|setThreadStrictModePolicy"
    ),
    // The memory through which it would pass bytes over Binder. HttpSource reads into an array instead.
    entry("android.media.MediaHTTPConnection", "native_(setup|finalize|getIMemory)"),
    // There is one output, so no route changes, and no service that keeps a list of players.
    entry("android.media.AudioTrack", "native_((en|dis)ableDeviceCallback|setPlayerIId|getPortId|getRoutedDeviceIds?)"),
    // There is no audio policy, so AudioAttributes maps a stream type by its own table.
    entry(
      "android.media.audiopolicy.AudioProductStrategy",
      "native_(list_audio_product_strategies|get_audio_attributes_for_legacy_stream)"
    ),
    // The shadows of these keep their state in Java, and fill it in themselves.
    entry("android.os.MessageQueue", "native(Init|SetSkipEpollWaitForZeroTimeout)"),
    entry("android.system.OsConstants", "initConstants"),
    entry("android.system.OsConstantsHolder", "initConstants"),
    entry("android.view.DisplayEventReceiver", "nativeGetDisplayEventReceiverFinalizer"),
    entry("android.content.res.ApkAssets", "nativeDestroy"),
    entry("android.content.res.AssetManager", "destroy|nativeGetThemeFreeFunction"),
    // Nothing is traced or counted, and no property changes.
    entry("android.os.Trace", "nativeIsTagEnabled"),
    entry("android.os.PerfettoTrace$Category", "native_(init|delete|get_extra_ptr)"),
    entry("android.os.PerfettoTrackEventExtra", "native_delete"),
    entry("android.tracing.perfetto.DataSource", "native(Create|RegisterDataSource)"),
    entry("android.tracing.perfetto.Producer", "nativePerfettoProducerInit"),
    entry("android.util.StatsLogInternal", "write"),
    entry("android.os.SystemProperties", "native_add_change_callback"),
    // Hints for ART's collector, and warnings from ART and the linker, of which there are none.
    entry(
      "dalvik.system.VMRuntime",
      "registerNative(Allocation|Free)|notifyNativeAllocationsInternal|hasUsedHiddenApi"
    ),
    entry("android.app.Activity", "getDlWarning"),
    // None of HostLinux's calls registers its thread to be woken by a close.
    entry("libcore.io.AsynchronousCloseMonitor", "signalBlockedThreads"),
    // A context sets the owner, mode and quota of its folders, which here are simply the user's.
    entry("libcore.io.Linux", "chmod|chown|setxattr")
  );

  private IdleNatives() {}

  static boolean contains(String className, String name, MethodType type) {
    if (CLASS_SET_UP.contains(name) && type.equals(MethodType.methodType(void.class))) {
      return true;
    }
    return BY_CLASS.containsKey(className) && name.matches(BY_CLASS.get(className));
  }
}
