package dev.droidproof.host.media;

import static org.bytedeco.ffmpeg.global.avformat.AVSEEK_FORCE;
import static org.bytedeco.ffmpeg.global.avformat.AVSEEK_SIZE;
import static org.bytedeco.ffmpeg.global.avformat.avio_alloc_context;
import static org.bytedeco.ffmpeg.global.avformat.avio_context_free;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EOF;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EXTERNAL;
import static org.bytedeco.ffmpeg.global.avutil.av_free;
import static org.bytedeco.ffmpeg.global.avutil.av_malloc;

import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.bytedeco.ffmpeg.avformat.AVIOContext;
import org.bytedeco.ffmpeg.avformat.Read_packet_Pointer_BytePointer_int;
import org.bytedeco.ffmpeg.avformat.Seek_Pointer_long_int;
import org.bytedeco.javacpp.BytePointer;
import org.bytedeco.javacpp.Pointer;

/** Lets FFmpeg read a {@link ByteSource}. */
final class SourceReader implements AutoCloseable {

  /** Small, so that FFmpeg reads little more than the packet that it is asked for, as Android's extractors do. */
  private static final int BUFFER_BYTES = 4096;
  private static final int SEEK_SET = 0;
  private static final Map<Long, SourceReader> BY_KEY = new ConcurrentHashMap<>();

  // JavaCPP has only ten slots for each kind of callback, so all readers share one, and are told apart by a key.
  private static final Read_packet_Pointer_BytePointer_int READ = new Read_packet_Pointer_BytePointer_int() {
    @Override
    public int call(Pointer key, BytePointer buffer, int size) {
      return BY_KEY.get(key.address()).read(buffer, size);
    }
  };
  private static final Seek_Pointer_long_int SEEK = new Seek_Pointer_long_int() {
    @Override
    public long call(Pointer key, long offset, int whence) {
      return BY_KEY.get(key.address()).seek(offset, whence & ~AVSEEK_FORCE);
    }
  };

  private final ByteSource source;
  private final long size;
  private final Pointer key = new BytePointer(1);
  private final AVIOContext context;
  private long position;
  private IOException failure;

  SourceReader(ByteSource source, long size) {
    this.source = source;
    this.size = size;
    BY_KEY.put(key.address(), this);
    context = avio_alloc_context(new BytePointer(av_malloc(BUFFER_BYTES)), BUFFER_BYTES, 0, key, READ, null, SEEK);
  }

  AVIOContext context() {
    return context;
  }

  /** FFmpeg reports a failed read as the end of the file, or not at all. */
  void throwIfFailed() throws IOException {
    if (failure != null) {
      throw failure;
    }
  }

  private int read(BytePointer buffer, int wanted) {
    if (failure != null) {
      return AVERROR_EXTERNAL;
    }
    try {
      byte[] bytes = new byte[wanted];
      int count = source.readAt(position, bytes);
      if (count <= 0) {
        return AVERROR_EOF;
      }
      buffer.put(bytes, 0, count);
      position += count;
      return count;
    } catch (IOException e) {
      failure = e;
      return AVERROR_EXTERNAL;
    }
  }

  private long seek(long offset, int whence) {
    if (whence == SEEK_SET) {
      position = offset;
      return position;
    }
    return whence == AVSEEK_SIZE ? size : -1;
  }

  @Override
  public void close() {
    av_free(context.buffer());
    avio_context_free(context);
    BY_KEY.remove(key.address());
    key.close();
  }
}
