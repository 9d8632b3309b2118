package dev.droidproof.host.audio;

import android.media.AudioManager;
import org.robolectric.annotation.Implementation;
import org.robolectric.annotation.Implements;
import org.robolectric.shadows.ShadowAudioManager;

/** Robolectric counts sessions by itself, and would give out those that players have. */
@Implements(AudioManager.class)
public class HostAudioManager extends ShadowAudioManager {

  @Implementation
  @Override
  protected int generateAudioSessionId() {
    return Mixer.OUTPUT.newSessionId();
  }
}
