package dev.droidproof.host.media;

import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An M3U8 file, as Android's M3UParser reads it. It has either variants or segments. */
record HlsPlaylist(List<Variant> variants, List<Segment> segments) {
  record Variant(String url, long bitsPerSecond) {}

  /** The length is negative for a whole file. */
  record Segment(String url, long offset, long length, long startUs, long endUs) {}

  private static final Pattern BANDWIDTH = Pattern.compile("[:,] *BANDWIDTH=(\\d+)", Pattern.CASE_INSENSITIVE);
  /** Keys, restarted timestamps, and tracks that have playlists of their own. */
  private static final Pattern NOT_MODELLED = Pattern.compile(
    "#EXT-X-(KEY:(?!METHOD=NONE).*|DISCONTINUITY|MEDIA:.*URI=.*)"
  );

  static HlsPlaylist parse(String url, String text) throws MediaException {
    List<String> lines = text
      .lines()
      .filter(line -> !line.isEmpty())
      .toList();
    if (lines.isEmpty() || !"#EXTM3U".equals(lines.getFirst())) {
      throw malformed("it does not begin with #EXTM3U");
    }
    HlsPlaylist playlist = new HlsPlaylist(new ArrayList<>(), new ArrayList<>());
    try {
      playlist.addItems(URI.create(url), lines);
    } catch (IllegalArgumentException e) {
      throw malformed(e.getMessage());
    }
    boolean hasSegments = !playlist.segments.isEmpty();
    if (hasSegments != playlist.variants.isEmpty()) {
      throw malformed("it must have either variants or segments");
    }
    if (hasSegments && lines.stream().noneMatch(line -> line.startsWith("#EXT-X-TARGETDURATION:"))) {
      throw malformed("it has no target duration");
    }
    boolean isLive = hasSegments && !lines.contains("#EXT-X-ENDLIST");
    if (isLive || lines.stream().anyMatch(NOT_MODELLED.asMatchPredicate())) {
      throw new MediaException(Status.UNSUPPORTED, "The host device plays only plain streams that have an end");
    }
    return playlist;
  }

  long durationUs() {
    return segments.isEmpty() ? 0 : segments.getLast().endUs();
  }

  /** Null from the end on. */
  Segment segmentAt(long timeUs) {
    return segments
      .stream()
      .filter(segment -> timeUs < segment.endUs())
      .findFirst()
      .orElse(null);
  }

  /** An address is described by the tags since the one before it. */
  private void addItems(URI base, List<String> lines) throws MediaException {
    long bandwidth = -1;
    long lengthUs = -1;
    long offset = 0;
    long length = -1;
    for (String line : lines) {
      String value = line.substring(line.indexOf(':') + 1);
      if (line.startsWith("#EXT-X-STREAM-INF:")) {
        Matcher stated = BANDWIDTH.matcher(line);
        bandwidth = stated.find() ? Long.parseLong(stated.group(1)) : -1;
      } else if (line.startsWith("#EXTINF:")) {
        lengthUs = Math.round(Double.parseDouble(value.split(",", -1)[0]) * 1e6);
      } else if (line.startsWith("#EXT-X-BYTERANGE:")) {
        String[] range = value.split("@", -1);
        length = Long.parseUnsignedLong(range[0].trim());
        offset = range.length > 1 ? Long.parseUnsignedLong(range[1].trim()) : offset;
      } else if (!line.startsWith("#")) {
        String url = base.resolve(line).toString();
        if (bandwidth >= 0) {
          variants.add(new Variant(url, bandwidth));
        } else if (lengthUs >= 0) {
          segments.add(new Segment(url, length < 0 ? 0 : offset, length, durationUs(), durationUs() + lengthUs));
        } else {
          throw malformed(line + " has neither a bandwidth nor a duration");
        }
        offset += Math.max(length, 0);
        bandwidth = -1;
        lengthUs = -1;
        length = -1;
      }
    }
  }

  /** To an app, a playlist that cannot be parsed is one that could not be fetched. */
  private static MediaException malformed(String why) {
    return new MediaException(Status.IO, "The playlist is malformed: " + why);
  }
}
