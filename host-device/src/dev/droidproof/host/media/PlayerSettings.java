package dev.droidproof.host.media;

import android.media.AudioManager;
import dev.droidproof.host.audio.Mixer;

/** What a player keeps from one source to the next. */
final class PlayerSettings {

  int sessionId;
  int streamType = AudioManager.STREAM_MUSIC;
  private float left = 1;
  private float right = 1;
  private SoundOutput output;

  PlayerSettings(int requestedSession) {
    sessionId = requestedSession == 0 ? Mixer.OUTPUT.newSessionId() : requestedSession;
  }

  /** Each source has its own. */
  synchronized SoundOutput newOutput() {
    output = new SoundOutput(sessionId);
    output.setVolume(left, right);
    return output;
  }

  synchronized void setVolume(float newLeft, float newRight) {
    left = newLeft;
    right = newRight;
    if (output != null) {
      output.setVolume(left, right);
    }
  }
}
