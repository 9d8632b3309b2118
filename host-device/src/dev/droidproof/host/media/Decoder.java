package dev.droidproof.host.media;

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
import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;

import org.bytedeco.ffmpeg.avcodec.AVCodec;
import org.bytedeco.ffmpeg.avcodec.AVCodecContext;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.ffmpeg.avutil.AVFrame;

/** Decodes one track with FFmpeg, a frame at a time. */
final class Decoder implements AutoCloseable {

  private final Track track;
  private final PacketFeed feed;
  private final String name;
  private final AVCodecContext context;
  private final AVPacket packet = av_packet_alloc();
  private final AVFrame frame = av_frame_alloc();
  private boolean holdsFrame;
  private boolean draining;
  private boolean finished;
  private long endUs;

  private Decoder(Track track, PacketFeed feed, AVCodec codec) {
    this.track = track;
    this.feed = feed;
    name = "ffmpeg." + codec.name().getString();
    context = avcodec_alloc_context3(codec);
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

  Track track() {
    return track;
  }

  String name() {
    return name;
  }

  /** The next frame, which stays the same until it is consumed. Null if the feed has run dry or the track has ended. */
  AVFrame peek() {
    while (!holdsFrame && !finished) {
      holdsFrame = avcodec_receive_frame(context, frame) >= 0;
      if (!holdsFrame) {
        finished = draining;
        if (!finished && !supply()) {
          break;
        }
      }
    }
    return holdsFrame ? frame : null;
  }

  void consume() {
    holdsFrame = false;
  }

  boolean isFinished() {
    return finished;
  }

  /** When the last packet so far stops being heard or seen. */
  long endUs() {
    return endUs;
  }

  void flush() {
    avcodec_flush_buffers(context);
    holdsFrame = false;
    draining = false;
    finished = false;
    endUs = 0;
  }

  /** A packet that the decoder rejects is passed over, as Android's decoders conceal damage. */
  private boolean supply() {
    Packet next = feed.take(track);
    if (next == null) {
      draining = feed.isExhausted(track);
      if (draining) {
        avcodec_send_packet(context, null);
      }
      return draining;
    }
    // An empty packet would mean the end of the stream.
    if (next.data().length > 0) {
      av_new_packet(packet, next.data().length);
      packet.pts(next.timeUs()).data().put(next.data());
      avcodec_send_packet(context, packet);
      av_packet_unref(packet);
      endUs = Math.max(endUs, next.timeUs() + next.durationUs());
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
