package dev.droidproof.host.media;

import android.media.AudioManager;
import java.util.concurrent.atomic.AtomicInteger;

/** What a player remembers without acting on it, since the host device has no audio output. */
final class PlayerSettings {

  private static final AtomicInteger LAST_SESSION_ID = new AtomicInteger();

  int sessionId;
  int streamType = AudioManager.STREAM_MUSIC;
  float pitch = 1;

  PlayerSettings(int requestedSession) {
    sessionId = requestedSession == 0 ? LAST_SESSION_ID.incrementAndGet() : requestedSession;
  }
}
