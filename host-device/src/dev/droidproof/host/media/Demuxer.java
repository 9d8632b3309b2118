package dev.droidproof.host.media;

import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_MOV_TEXT;
import static org.bytedeco.ffmpeg.global.avcodec.AV_PKT_DATA_DISPLAYMATRIX;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_alloc;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_free;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_side_data_get;
import static org.bytedeco.ffmpeg.global.avcodec.av_packet_unref;
import static org.bytedeco.ffmpeg.global.avformat.AVSEEK_FLAG_BACKWARD;
import static org.bytedeco.ffmpeg.global.avformat.AV_DISPOSITION_ATTACHED_PIC;
import static org.bytedeco.ffmpeg.global.avformat.av_read_frame;
import static org.bytedeco.ffmpeg.global.avformat.av_seek_frame;
import static org.bytedeco.ffmpeg.global.avformat.avformat_alloc_context;
import static org.bytedeco.ffmpeg.global.avformat.avformat_close_input;
import static org.bytedeco.ffmpeg.global.avformat.avformat_find_stream_info;
import static org.bytedeco.ffmpeg.global.avformat.avformat_flush;
import static org.bytedeco.ffmpeg.global.avformat.avformat_open_input;
import static org.bytedeco.ffmpeg.global.avformat.avio_seek;
import static org.bytedeco.ffmpeg.global.avutil.AVERROR_EOF;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_AUDIO;
import static org.bytedeco.ffmpeg.global.avutil.AVMEDIA_TYPE_VIDEO;
import static org.bytedeco.ffmpeg.global.avutil.AV_NOPTS_VALUE;
import static org.bytedeco.ffmpeg.global.avutil.av_dict_get;
import static org.bytedeco.ffmpeg.global.avutil.av_display_rotation_get;
import static org.bytedeco.ffmpeg.global.avutil.av_opt_set;
import static org.bytedeco.ffmpeg.global.avutil.av_q2d;

import android.media.MediaPlayer;
import android.media.MediaPlayer.TrackInfo;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import javax.sound.midi.Sequence;
import org.bytedeco.ffmpeg.avcodec.AVCodecParameters;
import org.bytedeco.ffmpeg.avcodec.AVPacket;
import org.bytedeco.ffmpeg.avcodec.AVPacketSideData;
import org.bytedeco.ffmpeg.avformat.AVFormatContext;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVDictionary;
import org.bytedeco.ffmpeg.avutil.AVDictionaryEntry;
import org.bytedeco.javacpp.IntPointer;
import org.bytedeco.javacpp.PointerPointer;

/** Splits a clip into its tracks' packets with FFmpeg. One thread at a time. */
final class Demuxer implements AutoCloseable {

  /** The containers that Android has extractors for. Others, such as playlists, could also open further files. */
  private static final String CONTAINERS = "mov,matroska,mp3,aac,ogg,wav,flac,amr,mpegts,mpeg";
  private static final int SEEK_SET = 0;
  private static final int SEEK_CUR = 1;
  private static final long ANALYSIS_US = 300_000;
  /** FFmpeg learns the size of H.263 and MPEG-4 video only from a frame, which may be stored after seconds of sound. */
  private static final long MP4_ANALYSIS_US = 5_000_000;
  private static final String WAV_PACKET_BYTES = "32768";
  private static final double MICROS_PER_SECOND = 1e6;

  private final ByteSource source;
  private final Sequence score;
  private final SourceReader reader;
  private final AVFormatContext format;
  private final AVPacket packet;
  private final List<Track> tracks = new ArrayList<>();
  private boolean opened;
  private long originUs;

  Demuxer(ByteSource source) throws IOException {
    this.source = source;
    long size = source.size();
    MidiRendering midi = sniffMidi(source);
    score = midi == null ? null : midi.score();
    reader = midi == null ? new SourceReader(source, size) : new SourceReader(midi, midi.size());
    format = avformat_alloc_context();
    packet = av_packet_alloc();
    try {
      open(midi == null && size < 0 ? source : null);
    } catch (IOException e) {
      close();
      throw e;
    }
  }

  /** A source that cannot be read at all is, to Android, one that no extractor recognises. */
  private static MidiRendering sniffMidi(ByteSource source) throws MediaException {
    try {
      return MidiRendering.of(source);
    } catch (IOException e) {
      throw new MediaException(Status.UNKNOWN, e.getMessage());
    }
  }

  /** `unsized` is the source if its length is unknown, and otherwise null. */
  private void open(ByteSource unsized) throws IOException {
    format.pb(reader.context()).max_analyze_duration(ANALYSIS_US);
    av_opt_set(format, "format_whitelist", CONTAINERS, 0);
    // On failure FFmpeg frees the context itself.
    opened = avformat_open_input(format, (String) null, null, (AVDictionary) null) >= 0;
    if (opened && isWav()) {
      av_opt_set(format.priv_data(), "max_size", WAV_PACKET_BYTES, 0);
    } else if (opened && format.iformat().name().getString().startsWith("mov")) {
      format.max_analyze_duration(MP4_ANALYSIS_US);
    }
    if (opened && unsized != null && isWav()) {
      takeDurationFromHeader(unsized);
    }
    if (!opened || avformat_find_stream_info(format, (PointerPointer<?>) null) < 0) {
      throw new MediaException(Status.UNKNOWN, "No extractor recognises the source");
    }
    for (int i = 0; i < format.nb_streams(); i++) {
      AVStream stream = format.streams(i);
      int type = typeOf(stream);
      if (type != TrackInfo.MEDIA_TRACK_TYPE_UNKNOWN) {
        tracks.add(describe(stream, type));
      }
    }
    if (tracks.stream().allMatch(Track::isText)) {
      throw new MediaException(Status.UNKNOWN, "The source has no tracks");
    }
    originUs = format.start_time() == AV_NOPTS_VALUE ? 0 : Math.max(format.start_time(), 0);
  }

  /** Of subtitles, Android's extractors give only an MP4's timed text. */
  private static int typeOf(AVStream stream) {
    AVCodecParameters codec = stream.codecpar();
    if (codec.codec_type() == AVMEDIA_TYPE_VIDEO && (stream.disposition() & AV_DISPOSITION_ATTACHED_PIC) == 0) {
      return TrackInfo.MEDIA_TRACK_TYPE_VIDEO;
    }
    if (codec.codec_type() == AVMEDIA_TYPE_AUDIO) {
      return TrackInfo.MEDIA_TRACK_TYPE_AUDIO;
    }
    boolean isText = codec.codec_id() == AV_CODEC_ID_MOV_TEXT;
    return isText ? TrackInfo.MEDIA_TRACK_TYPE_TIMEDTEXT : TrackInfo.MEDIA_TRACK_TYPE_UNKNOWN;
  }

  /** Android trusts the size of a WAV file's data chunk. FFmpeg does only when it can compare it with the file's. */
  private void takeDurationFromHeader(ByteSource source) throws IOException {
    long dataStart = avio_seek(format.pb(), 0, SEEK_CUR);
    ByteBuffer dataSize = ByteBuffer.allocate(Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    AVStream stream = format.streams(0);
    int frameBytes = stream.codecpar().block_align();
    if (frameBytes > 0 && source.readAt(dataStart - Integer.BYTES, dataSize.array()) == Integer.BYTES) {
      stream.duration(Integer.toUnsignedLong(dataSize.getInt()) / frameBytes);
    }
  }

  boolean isWav() {
    return "wav".equals(format.iformat().name().getString());
  }

  /** Null unless the clip is MIDI. */
  Sequence score() {
    return score;
  }

  List<Track> tracks() {
    return List.copyOf(tracks);
  }

  /** Negative if it is not known. */
  long durationUs() {
    if (source instanceof HlsSource stream) {
      return stream.durationUs();
    }
    return format.duration() == AV_NOPTS_VALUE ? -1 : format.duration();
  }

  /** Null at the end. */
  Packet read() throws IOException {
    int result = av_read_frame(format, packet);
    try {
      // Android's WAV extractor takes a failed read for the end of the clip.
      if (result < 0 && isWav()) {
        return null;
      }
      if (!isWav()) {
        reader.throwIfFailed();
      }
      if (result == AVERROR_EOF) {
        Mp4Index.requireAllSamples(format);
        return null;
      }
      if (result < 0) {
        throw new MediaException(Status.MALFORMED, "The source is damaged or cut short");
      }
      double unitUs = unitUs(format.streams(packet.stream_index()));
      long time = packet.pts() == AV_NOPTS_VALUE ? packet.dts() : packet.pts();
      byte[] data = new byte[packet.size()];
      if (data.length > 0) {
        packet.data().get(data);
      }
      long timeUs = time == AV_NOPTS_VALUE ? 0 : Math.round(time * unitUs) - originUs;
      return new Packet(packet.stream_index(), timeUs, Math.round(packet.duration() * unitUs), data);
    } finally {
      av_packet_unref(packet);
    }
  }

  /** All of a text track. The other tracks stay where they are. */
  List<Packet> readCues(Track text) throws IOException {
    return CueReader.readAll(source, text, time -> Math.round(time * unitUs(text.stream())) - originUs);
  }

  /** Moves to the key frame that the mode asks for, and returns the time that playback goes on from. */
  long seek(Track leading, long targetUs, int mode) throws IOException {
    if (source instanceof HlsSource stream) {
      avio_seek(format.pb(), stream.restartAt(targetUs), SEEK_SET);
      avformat_flush(format);
      return targetUs;
    }
    if (!leading.isVideo() || mode == MediaPlayer.SEEK_CLOSEST) {
      moveTo(leading, targetUs, AVSEEK_FLAG_BACKWARD);
      return targetUs;
    }
    long chosen = keyFrameTime(leading, targetUs, AVSEEK_FLAG_BACKWARD);
    long next = mode == MediaPlayer.SEEK_PREVIOUS_SYNC ? -1 : keyFrameTime(leading, targetUs, 0);
    if (next >= 0 && (mode == MediaPlayer.SEEK_NEXT_SYNC || next - targetUs < targetUs - chosen)) {
      chosen = next;
    }
    chosen = Math.max(chosen, 0);
    moveTo(leading, chosen, AVSEEK_FLAG_BACKWARD);
    return chosen;
  }

  private long keyFrameTime(Track track, long targetUs, int direction) throws IOException {
    if (moveTo(track, targetUs, direction)) {
      for (Packet next = read(); next != null; next = read()) {
        if (next.track() == track.index()) {
          return next.timeUs();
        }
      }
    }
    return -1;
  }

  private boolean moveTo(Track track, long timeUs, int direction) {
    long time = Math.round((timeUs + originUs) / unitUs(track.stream()));
    return av_seek_frame(format, track.index(), time, direction) >= 0;
  }

  private static double unitUs(AVStream stream) {
    return av_q2d(stream.time_base()) * MICROS_PER_SECOND;
  }

  private Track describe(AVStream stream, int type) {
    AVCodecParameters codec = stream.codecpar();
    AVPacketSideData matrix = av_packet_side_data_get(
      codec.coded_side_data(),
      codec.nb_coded_side_data(),
      AV_PKT_DATA_DISPLAYMATRIX
    );
    // FFmpeg counts anticlockwise.
    long rotation = matrix == null ? 0 : -Math.round(av_display_rotation_get(new IntPointer(matrix.data())));
    AVDictionaryEntry language = av_dict_get(stream.metadata(), "language", null, 0);
    return new Track(
      stream.index(),
      type,
      Track.mimeOf(codec.codec_id()),
      codec.width(),
      codec.height(),
      PixelShape.of(format.iformat().name().getString(), stream),
      Math.floorMod(rotation, 360),
      language == null ? "und" : language.value().getString(),
      stream
    );
  }

  @Override
  public void close() {
    if (opened) {
      avformat_close_input(format);
    }
    av_packet_free(packet);
    reader.close();
  }
}
