package dev.droidproof.host.media;

/** What the native player tells the Java one. The numbers are MediaPlayer's MEDIA_ constants. */
record Event(int what, int first, int second) {
  static final int PREPARED = 1;
  static final int PLAYBACK_COMPLETE = 2;
  static final int BUFFERING_UPDATE = 3;
  static final int SEEK_COMPLETE = 4;
  static final int VIDEO_SIZE = 5;
  static final int STARTED = 6;
  static final int ERROR = 100;
  static final int INFO = 200;

  static Event of(int what) {
    return new Event(what, 0, 0);
  }

  static Event info(int kind, int extra) {
    return new Event(INFO, kind, extra);
  }
}
