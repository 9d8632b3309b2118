package dev.droidproof.host.media;

/** Native status codes, as they reach an app in error callbacks and in exception messages. */
final class Status {

  static final int OK = 0;
  static final int NO_INIT = -19;
  static final int BAD_VALUE = -22;
  static final int INVALID_OPERATION = -38;
  static final int ALREADY = -114;
  static final int IO = -1004;
  static final int MALFORMED = -1007;
  static final int UNSUPPORTED = -1010;
  static final int UNKNOWN = Integer.MIN_VALUE;

  private Status() {}
}
