package dev.droidproof.host.media;

import static org.bytedeco.ffmpeg.global.avformat.avformat_index_get_entries_count;
import static org.bytedeco.ffmpeg.global.avformat.avformat_index_get_entry;
import static org.bytedeco.ffmpeg.global.avformat.avio_size;

import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVIndexEntry;
import org.bytedeco.ffmpeg.avformat.AVStream;

/** Android's MP4 extractor fails at a sample that the file does not hold whole. FFmpeg takes it for the clip's end. */
final class Mp4Index {

  private Mp4Index() {}

  /** Does nothing for other containers, or for a source of unknown size. */
  static void requireAllSamples(AVFormatContext format) throws MediaException {
    long size = format.iformat().name().getString().startsWith("mov") ? avio_size(format.pb()) : -1;
    for (int i = 0; size > 0 && i < format.nb_streams(); i++) {
      AVStream stream = format.streams(i);
      AVIndexEntry last = avformat_index_get_entry(stream, avformat_index_get_entries_count(stream) - 1);
      if (last != null && last.pos() + last.size() > size) {
        throw new MediaException(Status.IO, "The file ends before the last sample of track " + i);
      }
    }
  }
}
