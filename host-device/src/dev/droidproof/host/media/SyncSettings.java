package dev.droidproof.host.media;

import android.media.SyncParams;

/**
 * A player's SyncParams. NuPlayer keeps whatever it is given until it has a renderer, and acts on none of it. The renderer
 * has the defaults, and refuses every change.
 */
final class SyncSettings {

  private static final float DEFAULT_TOLERANCE = 0.044f;
  private static final float NO_FRAME_RATE = -1;

  private int source = SyncParams.SYNC_SOURCE_DEFAULT;
  private int audioAdjustMode = SyncParams.AUDIO_ADJUST_MODE_DEFAULT;
  private float tolerance = DEFAULT_TOLERANCE;
  private float frameRate = NO_FRAME_RATE;
  private boolean hasRenderer;

  /** The first start or seek makes the renderer. */
  synchronized void passToRenderer() {
    hasRenderer = true;
    source = SyncParams.SYNC_SOURCE_DEFAULT;
    audioAdjustMode = SyncParams.AUDIO_ADJUST_MODE_DEFAULT;
    tolerance = DEFAULT_TOLERANCE;
    frameRate = NO_FRAME_RATE;
  }

  /** What the params leave unset stays as it is, but for the frame rate, which is forgotten. */
  synchronized int set(SyncParams params) {
    if (ParamsFields.isEmpty(params)) {
      return Status.OK;
    }
    int newSource = ParamsFields.valueOr(params, "SET_SYNC_SOURCE", "mSyncSource", source);
    if (hasRenderer) {
      return newSource == SyncParams.SYNC_SOURCE_DEFAULT ? Status.INVALID_OPERATION : Status.BAD_VALUE;
    }
    source = newSource;
    audioAdjustMode = ParamsFields.valueOr(params, "SET_AUDIO_ADJUST_MODE", "mAudioAdjustMode", audioAdjustMode);
    tolerance = ParamsFields.valueOr(params, "SET_TOLERANCE", "mTolerance", tolerance);
    frameRate = ParamsFields.valueOr(params, "SET_FRAME_RATE", "mFrameRate", NO_FRAME_RATE);
    return Status.OK;
  }

  /** A value that is none of the constants is taken, and refused only here. */
  synchronized SyncParams get() {
    if (
      Integer.compareUnsigned(source, SyncParams.SYNC_SOURCE_VSYNC) > 0 ||
      Integer.compareUnsigned(audioAdjustMode, SyncParams.AUDIO_ADJUST_MODE_RESAMPLE) > 0
    ) {
      throw new IllegalStateException();
    }
    SyncParams params = new SyncParams().setSyncSource(source).setAudioAdjustMode(audioAdjustMode);
    params.setTolerance(tolerance);
    return frameRate >= 0 ? params.setFrameRate(frameRate) : params;
  }
}
