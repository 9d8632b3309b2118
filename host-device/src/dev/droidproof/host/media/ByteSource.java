package dev.droidproof.host.media;

import java.io.IOException;

/** The bytes of a clip, wherever they come from. */
interface ByteSource {
  /** Its name in a player's metrics. */
  String kind();

  /** Negative if it is not known. Asked once, before any read. */
  long size() throws IOException;

  /** Reads up to the buffer's length, and returns -1 at the end. */
  int readAt(long position, byte[] buffer) throws IOException;

  void close();
}
