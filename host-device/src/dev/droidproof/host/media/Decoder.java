package dev.droidproof.host.media;

import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_MP3;
import static org.bytedeco.ffmpeg.global.avcodec.av_new_packet;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_unref;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_alloc_context3;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_decoder;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_flush_buffers;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_free_context;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_open2;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_parameters_to_context;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_receive_frame;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_send_packet;
import static org.bytedeco.ffmpeg.global.avutil.AV_NOPTS_VALUE;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_q2d;

import dev.droidproof.host.process.Fault;
import java.util.ArrayDeque;
import java.util.Deque;
import org.bytedeco.ffmpeg.avcodec.AVCodec;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.ffmpeg.avutil.AVFrame;

/** Decodes one track with FFmpeg, a frame at a time. */
final class Decoder implements AutoCloseable {

  /** A codec's four input and four output buffers. */
  private static final int SLOTS = 8;
  private static final int MICROS_PER_SECOND = 1_000_000;
  /** The time base of FFmpeg's MP3 demuxer, which no other container has. */
  private static final int MP3_FILE_TICKS = 14_112_000;
  /** Three frames at 8 kHz. A clip that goes on for longer has a header that is wrong. */
  private static final long MOST_PADDING_US = 216_000;
  private static final long FAULT_DELAYS_VIDEO_NANOS = 500_000_000;

  private final Track track;
  private final PacketFeed feed;
  private final String name;
  private final AVCodecContext context;
  private final AVPacket packet = av_packet_alloc();
  private final AVFrame frame = av_frame_alloc();
  private final Deque<Packet> taken = new ArrayDeque<>();
  private final long startsAtNanos;
  private final long paddingFromUs;
  private long frames;
  private long lastUs;
  private boolean holdsFrame;
  private boolean draining;
  private boolean finished;
  private long endUs;
  /** Where the last packet begins or the last decoded sound ends, whichever is later. */
  private long reachedUs;

  private Decoder(Track track, PacketFeed feed, AVCodec codec) {
    this.track = track;
    this.feed = feed;
    name = "ffmpeg." + codec.name().getString();
    context = avcodec_alloc_context3(codec);
    // With this, a decoder that drops its own delay moves the frame's time to match.
    context.pkt_timebase().num(1).den(MICROS_PER_SECOND);
    paddingFromUs = paddingFromUs(track.stream());
    startsAtNanos =
      System.nanoTime() + (track.isVideo() && Fault.SLOW_DEVICE.isInjected() ? FAULT_DELAYS_VIDEO_NANOS : 0);
  }

  static Decoder open(Track track, PacketFeed feed) throws MediaException {
    AVCodec codec = track.mime() == null ? null : avcodec_find_decoder(track.stream().codecpar().codec_id());
    if (codec == null) {
      throw new MediaException(Status.UNSUPPORTED, "There is no decoder for track " + track.index());
    }
    Decoder decoder = new Decoder(track, feed, codec);
    avcodec_parameters_to_context(decoder.context, track.stream().codecpar());
    if (avcodec_open2(decoder.context.thread_count(1), codec, (AVDictionary) null) < 0) {
      decoder.close();
      throw new MediaException(Status.UNSUPPORTED, "The decoder refused track " + track.index());
    }
    return decoder;
  }

  /** An MP3 file's last packets include the encoder's padding. It starts late if it has a header that says how much. */
  private static long paddingFromUs(AVStream stream) {
    boolean isMp3File = stream.codecpar().codec_id() == AV_CODEC_ID_MP3 && stream.time_base().den() == MP3_FILE_TICKS;
    return isMp3File && stream.start_time() > 0 && stream.duration() > 0
      ? Math.round(stream.duration() * av_q2d(stream.time_base()) * MICROS_PER_SECOND)
      : Long.MAX_VALUE;
  }

  Track track() {
    return track;
  }

  String name() {
    return name;
  }

  /** As the container says, until a frame has been decoded. */
  int width() {
    return context.width();
  }

  int height() {
    return context.height();
  }

  /** How many it has decoded. */
  long frames() {
    return frames;
  }

  boolean isStarting() {
    return System.nanoTime() < startsAtNanos;
  }

  /** Takes as many packets from the feed as Android's decoder would have, with its output passed on up to that time. */
  void takeAhead(long passedOnUs) {
    long held = taken
      .stream()
      .filter(next -> next.timeUs() > passedOnUs)
      .count();
    held += holdsFrame && !track.isVideo() && frame.pts() > passedOnUs ? 1 : 0;
    while (held < SLOTS && !isStarting() && take()) {
      held += taken.getLast().timeUs() > passedOnUs ? 1 : 0;
    }
  }

  /** From then on {@link #endUs} is the end of the track. */
  boolean hasAllPackets() {
    return feed.isExhausted(track);
  }

  /** The next frame, which stays the same until it is consumed. Null if there is none yet or the track has ended. */
  AVFrame peek() {
    while (!holdsFrame && !finished && !isStarting()) {
      holdsFrame = avcodec_receive_frame(context, frame) >= 0;
      if (holdsFrame) {
        noteFrame();
      } else {
        finished = draining;
        if (!finished && !supply()) {
          break;
        }
      }
    }
    return holdsFrame ? frame : null;
  }

  /** When the sound of the frame that was peeked at ends. A picture has only the one time. */
  long lastUs() {
    return lastUs;
  }

  void consume() {
    holdsFrame = false;
  }

  boolean isFinished() {
    return finished;
  }

  /** When the last packet so far stops being heard or seen. */
  long endUs() {
    // A container can state any length for its last packet. Android plays what is decoded.
    long soundEndUs = finished && !track.isVideo() ? Math.min(endUs, reachedUs) : endUs;
    return soundEndUs - paddingFromUs > MOST_PADDING_US ? soundEndUs : Math.min(soundEndUs, paddingFromUs);
  }

  void flush() {
    avcodec_flush_buffers(context);
    taken.clear();
    holdsFrame = false;
    draining = false;
    finished = false;
    endUs = 0;
    reachedUs = 0;
  }

  private void noteFrame() {
    frames++;
    if (track.isVideo()) {
      lastUs = frame.pts();
      return;
    }
    // Of several frames in one packet, only the first has a time.
    if (frame.pts() == AV_NOPTS_VALUE) {
      frame.pts(lastUs);
    }
    lastUs = frame.pts() + ((long) frame.nb_samples() * MICROS_PER_SECOND) / Math.max(frame.sample_rate(), 1);
    reachedUs = Math.max(reachedUs, lastUs);
  }

  private boolean take() {
    Packet next = feed.take(track);
    if (next != null) {
      taken.add(next);
      endUs = Math.max(endUs, next.timeUs() + next.durationUs());
      reachedUs = Math.max(reachedUs, next.timeUs());
    }
    return next != null;
  }

  /** A packet that the decoder rejects is passed over, as Android's decoders conceal damage. */
  private boolean supply() {
    if (taken.isEmpty() && !take()) {
      draining = feed.isExhausted(track);
      if (draining) {
        avcodec_send_packet(context, null);
      }
      return draining;
    }
    Packet next = taken.remove();
    // An empty packet would mean the end of the stream.
    if (next.data().length > 0) {
      av_new_packet(packet, next.data().length);
      packet.pts(next.timeUs()).data().put(next.data());
      avcodec_send_packet(context, packet);
      av_packet_unref(packet);
    }
    return true;
  }

  @Override
  public void close() {
    av_frame_free(frame);
    av_packet_free(packet);
    avcodec_free_context(context);
  }
}
