package dev.droidproof.host.media;

import static org.bytedeco.ffmpeg.global.avformat.avformat_index_get_entries_count;
import static org.bytedeco.ffmpeg.global.avformat.avformat_index_get_entry;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongUnaryOperator;
import org.bytedeco.ffmpeg.avformat.AVIndexEntry;

/** Reads a text track by the file's index, as the cue that is in force may be stored long before the sound beside it. */
final class CueReader {

  /** A cue's length in two bytes, and the longest text that they can state. Its styles follow, and are not used. */
  private static final int MOST_CUE_BYTES = Short.BYTES + 0xffff;

  private CueReader() {}

  static List<Packet> readAll(ByteSource source, Track text, LongUnaryOperator toMicros) throws IOException {
    List<Packet> cues = new ArrayList<>();
    for (int i = 0; i < avformat_index_get_entries_count(text.stream()); i++) {
      AVIndexEntry entry = avformat_index_get_entry(text.stream(), i);
      byte[] sample = read(source, entry.pos(), Math.clamp(entry.size(), 0, MOST_CUE_BYTES));
      cues.add(new Packet(text.index(), toMicros.applyAsLong(entry.timestamp()), 0, sample));
    }
    return cues;
  }

  private static byte[] read(ByteSource source, long position, int length) throws IOException {
    ByteBuffer range = ByteBuffer.allocate(length);
    while (range.hasRemaining()) {
      byte[] part = new byte[range.remaining()];
      int count = position < 0 ? -1 : source.readAt(position + range.position(), part);
      if (count <= 0) {
        throw new MediaException(Status.MALFORMED, "A cue lies outside the source");
      }
      range.put(part, 0, count);
    }
    return range.array();
  }
}
