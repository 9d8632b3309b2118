package dev.droidproof.host.media;

import java.io.IOException;

/** A source or a decoder failed, with the status that the app is told. */
final class MediaException extends IOException {

  private static final long serialVersionUID = 1;

  final int status;

  MediaException(int status, String message) {
    super(message);
    this.status = status;
  }

  static int statusOf(IOException failure) {
    return failure instanceof MediaException known ? known.status : Status.IO;
  }
}
