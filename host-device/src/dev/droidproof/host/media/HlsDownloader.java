package dev.droidproof.host.media;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Objects;

/** Fetches a stream's playlists and segments, one at a time and each whole. */
final class HlsDownloader {

  /** With its address after any redirects. */
  private record Download(String url, byte[] content) {}

  private static final int BLOCK_BYTES = 47 * 1024;
  private static final long MOST_BYTES = 64 * 1024 * 1024;

  private final HttpConnection connection = new HttpConnection();
  private final String headers;

  HlsDownloader(String headers) {
    this.headers = headers;
  }

  HlsPlaylist fetchPlaylist(String url) throws MediaException {
    Download playlist;
    try {
      playlist = fetch(url, "", -1);
    } catch (MediaException e) {
      throw new MediaException(Status.IO, e.getMessage());
    }
    return HlsPlaylist.parse(playlist.url(), new String(playlist.content(), StandardCharsets.UTF_8));
  }

  byte[] fetchSegment(HlsPlaylist.Segment segment) throws MediaException {
    long last = segment.offset() + segment.length() - 1;
    String range = segment.length() < 0 ? "" : "Range: bytes=" + segment.offset() + "-" + last + "\r\n";
    return fetch(segment.url(), range, segment.length()).content();
  }

  /** Breaks off a download that is under way. */
  void close() {
    connection.closeAside();
  }

  /** Up to the end, if the length is negative. */
  private Download fetch(String url, String range, long length) throws MediaException {
    ByteArrayOutputStream content = new ByteArrayOutputStream();
    byte[] block = new byte[BLOCK_BYTES];
    long wanted = length < 0 ? Long.MAX_VALUE : length;
    connection.open(url, headers + range);
    try {
      for (int count = 1; count > 0 && content.size() < wanted; ) {
        count = connection.readAt(content.size(), block);
        if (count < 0) {
          throw new MediaException(count, url + " could not be fetched");
        }
        if (content.size() + count > MOST_BYTES) {
          throw new MediaException(Status.UNSUPPORTED, url + " is over the host device's limit of 64 MiB");
        }
        content.write(block, 0, (int) Math.min(count, wanted - content.size()));
      }
      return new Download(Objects.requireNonNullElse(connection.url(), url), content.toByteArray());
    } finally {
      connection.close();
    }
  }
}
