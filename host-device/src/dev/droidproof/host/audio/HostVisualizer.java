package dev.droidproof.host.audio;

import android.Manifest;
import android.media.audiofx.Visualizer;
import android.os.Parcel;
import dev.droidproof.host.Settings;
import dev.droidproof.host.process.Permissions;
import java.util.Arrays;
import java.util.function.IntSupplier;
import org.robolectric.annotation.Implementation;
import org.robolectric.annotation.Implements;

/** Visualizer's JNI layer and native client: a handle on its session's effect. */
@Implements(Visualizer.class)
public class HostVisualizer {

  /** Android's client never asks the output, and gives this whatever the rate is. */
  private static final int REPORTED_MILLIHERTZ = 44_100_000;

  private final Mixer mixer = Mixer.OUTPUT;
  private Session session;
  private int captureSize;
  private int scalingMode = Visualizer.SCALING_MODE_NORMALIZED;
  private int measurementMode = Visualizer.MEASUREMENT_MODE_NONE;

  @Implementation
  protected static int[] getCaptureSizeRange() {
    return new int[] { VisualizerEffect.SMALLEST_CAPTURE, VisualizerEffect.LARGEST_CAPTURE };
  }

  @Implementation(maxSdk = 30)
  protected int native_setup(Object weakSelf, int sessionId, int[] id, String packageName) {
    return attach(sessionId);
  }

  @Implementation(minSdk = 31)
  protected int native_setup(Object weakSelf, int sessionId, int[] id, Parcel attribution) {
    return attach(sessionId);
  }

  /** The audio server's reason for a refusal does not reach the app. */
  private int attach(int sessionId) {
    boolean isOutputMix = sessionId == 0;
    if (
      sessionId < 0 ||
      !Permissions.isGranted(Manifest.permission.RECORD_AUDIO) ||
      (isOutputMix && !Permissions.isGranted(Manifest.permission.MODIFY_AUDIO_SETTINGS))
    ) {
      return Visualizer.ERROR_NO_INIT;
    }
    if (isOutputMix) {
      throw new UnsatisfiedLinkError("The host device does not implement a Visualizer on the output mix");
    }
    synchronized (mixer) {
      session = mixer.session(sessionId);
      if (session.effect == null) {
        session.effect = new VisualizerEffect(Settings.API_LEVEL);
      }
      session.effect.handles.add(this);
      captureSize = session.effect.captureSize;
    }
    return Visualizer.SUCCESS;
  }

  @Implementation
  protected void native_release() {
    synchronized (mixer) {
      if (session != null) {
        native_setEnabled(false);
        session.effect.handles.remove(this);
        if (session.effect.handles.isEmpty()) {
          session.effect = null;
        }
        session = null;
      }
    }
  }

  @Implementation
  protected void native_finalize() {
    native_release();
  }

  @Implementation
  protected int native_setEnabled(boolean enabled) {
    return command(() -> session.effect.enabled = enabled);
  }

  @Implementation
  protected boolean native_getEnabled() {
    synchronized (mixer) {
      return session != null && session.effect.enabled;
    }
  }

  @Implementation
  protected int native_setCaptureSize(int size) {
    boolean isInRange = size >= VisualizerEffect.SMALLEST_CAPTURE && size <= VisualizerEffect.LARGEST_CAPTURE;
    if (!isInRange || Integer.bitCount(size) != 1) {
      return Visualizer.ERROR_BAD_VALUE;
    }
    if (native_getEnabled()) {
      return Visualizer.ERROR_INVALID_OPERATION;
    }
    return command(() -> {
      captureSize = size;
      session.effect.captureSize = size;
    });
  }

  @Implementation
  protected int native_getCaptureSize() {
    return captureSize;
  }

  @Implementation
  protected int native_setScalingMode(int mode) {
    if (mode != Visualizer.SCALING_MODE_NORMALIZED && mode != Visualizer.SCALING_MODE_AS_PLAYED) {
      return Visualizer.ERROR_BAD_VALUE;
    }
    return command(() -> {
      scalingMode = mode;
      session.effect.scalingMode = mode;
    });
  }

  @Implementation
  protected int native_getScalingMode() {
    return scalingMode;
  }

  @Implementation
  protected int native_setMeasurementMode(int mode) {
    if (mode != Visualizer.MEASUREMENT_MODE_NONE && mode != Visualizer.MEASUREMENT_MODE_PEAK_RMS) {
      return Visualizer.ERROR_BAD_VALUE;
    }
    return command(() -> {
      measurementMode = mode;
      session.effect.measures = mode == Visualizer.MEASUREMENT_MODE_PEAK_RMS;
    });
  }

  @Implementation
  protected int native_getMeasurementMode() {
    return measurementMode;
  }

  @Implementation
  protected int native_getSamplingRate() {
    return REPORTED_MILLIHERTZ;
  }

  @Implementation
  protected int native_getWaveForm(byte[] waveform) {
    if (!native_getEnabled()) {
      Arrays.fill(waveform, 0, captureSize, VisualizerEffect.SILENCE);
      return Visualizer.SUCCESS;
    }
    return ask(() -> {
      if (captureSize != session.effect.captureSize) {
        return Visualizer.ERROR_BAD_VALUE;
      }
      System.arraycopy(session.effect.capture(mixer.catchUp()), 0, waveform, 0, captureSize);
      return Visualizer.SUCCESS;
    });
  }

  @Implementation
  protected int native_getPeakRms(Visualizer.MeasurementPeakRms measurement) {
    if (measurementMode == Visualizer.MEASUREMENT_MODE_NONE || !native_getEnabled()) {
      return Visualizer.ERROR_INVALID_OPERATION;
    }
    return command(() -> {
      int[] levels = session.effect.peakAndRms(mixer.catchUp());
      measurement.mPeak = levels[0];
      measurement.mRms = levels[1];
    });
  }

  private int command(Runnable action) {
    return ask(() -> {
      mixer.catchUp();
      action.run();
      return Visualizer.SUCCESS;
    });
  }

  /** The effect takes commands only from the handle that has control. */
  private int ask(IntSupplier action) {
    synchronized (mixer) {
      if (session == null) {
        return Visualizer.ERROR_NO_INIT;
      }
      return session.effect.handles.getLast() == this ? action.getAsInt() : Visualizer.ERROR_INVALID_OPERATION;
    }
  }
}
