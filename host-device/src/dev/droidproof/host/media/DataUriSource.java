package dev.droidproof.host.media;

import java.io.IOException;
import java.util.Base64;

/** The bytes inside a `data:` Uri. Android takes only base64, and finds out when it prepares. */
final class DataUriSource implements ByteSource {

  private static final String ENCODING = ";base64,";

  private final String uri;
  private byte[] bytes;

  DataUriSource(String uri) {
    this.uri = uri;
  }

  @Override
  public String kind() {
    return "SourceURL";
  }

  @Override
  public long size() throws IOException {
    int start = uri.indexOf(ENCODING);
    try {
      bytes = start < 0 ? null : Base64.getMimeDecoder().decode(uri.substring(start + ENCODING.length()));
    } catch (IllegalArgumentException e) {
      bytes = null;
    }
    if (bytes == null) {
      throw new MediaException(Status.UNKNOWN, "The Uri holds no base64 data");
    }
    return bytes.length;
  }

  @Override
  public int readAt(long position, byte[] buffer) {
    if (position >= bytes.length) {
      return -1;
    }
    int count = (int) Math.min(buffer.length, bytes.length - position);
    System.arraycopy(bytes, (int) position, buffer, 0, count);
    return count;
  }

  @Override
  public void close() {}
}
