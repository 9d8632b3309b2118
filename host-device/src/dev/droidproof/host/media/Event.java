package dev.droidproof.host.media;

import android.os.Parcel;

/** What the native player tells the Java one. The numbers are MediaPlayer's MEDIA_ constants. */
record Event(int what, int first, int second, Parcel details) {
  static final int PREPARED = 1;
  static final int PLAYBACK_COMPLETE = 2;
  static final int BUFFERING_UPDATE = 3;
  static final int SEEK_COMPLETE = 4;
  static final int VIDEO_SIZE = 5;
  static final int STARTED = 6;
  static final int ERROR = 100;
  static final int INFO = 200;
  static final int TIME_DISCONTINUITY = 211;

  Event(int what, int first, int second) {
    this(what, first, second, null);
  }

  static Event timeDiscontinuity(MediaClock clock) {
    Parcel anchor = Parcel.obtain();
    anchor.writeLong(clock.nowUs());
    anchor.writeLong(System.nanoTime() / 1000);
    anchor.writeFloat(clock.rate());
    return new Event(TIME_DISCONTINUITY, 0, 0, anchor);
  }

  static Event videoSize(Track video) {
    return new Event(VIDEO_SIZE, video.displayWidth(), video.displayHeight());
  }

  static Event of(int what) {
    return new Event(what, 0, 0);
  }

  static Event info(int kind, int extra) {
    return new Event(INFO, kind, extra);
  }
}
