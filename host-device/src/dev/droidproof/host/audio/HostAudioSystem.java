package dev.droidproof.host.audio;

import org.robolectric.annotation.Implementation;
import org.robolectric.annotation.Implements;
import org.robolectric.shadows.ShadowAudioSystem;

/** What the audio server says of itself. */
@Implements(className = "android.media.AudioSystem")
public class HostAudioSystem extends ShadowAudioSystem {

  @Implementation
  protected static int newAudioSessionId() {
    return Mixer.OUTPUT.newSessionId();
  }

  @Implementation
  protected static int getPrimaryOutputSamplingRate() {
    return Mixer.RATE;
  }

  @Implementation
  protected static int getPrimaryOutputFrameCount() {
    return Mixer.PERIOD_FRAMES;
  }
}
