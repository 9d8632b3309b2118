package dev.droidproof.host.media;

import static org.bytedeco.ffmpeg.global.avcodec.avcodec_get_name;

import android.media.MediaPlayer.TrackInfo;
import java.util.Map;
import org.bytedeco.ffmpeg.avformat.AVStream;

/** A stream, whose `type` is one of TrackInfo's. `mime` is null for a codec that Android has no software decoder for. */
record Track(
  int index,
  int type,
  String mime,
  int width,
  int height,
  PixelShape shape,
  int rotation,
  String language,
  AVStream stream
) {
  private static final Map<String, String> MIME_TYPES = Map.ofEntries(
    Map.entry("h263", "video/3gpp"),
    Map.entry("h264", "video/avc"),
    Map.entry("hevc", "video/hevc"),
    Map.entry("mpeg4", "video/mp4v-es"),
    Map.entry("vp8", "video/x-vnd.on2.vp8"),
    Map.entry("vp9", "video/x-vnd.on2.vp9"),
    Map.entry("av1", "video/av01"),
    Map.entry("aac", "audio/mp4a-latm"),
    Map.entry("amr_nb", "audio/3gpp"),
    Map.entry("amr_wb", "audio/amr-wb"),
    Map.entry("flac", "audio/flac"),
    Map.entry("gsm_ms", "audio/gsm"),
    Map.entry("mp3", "audio/mpeg"),
    Map.entry("opus", "audio/opus"),
    Map.entry("vorbis", "audio/vorbis"),
    Map.entry("pcm_alaw", "audio/g711-alaw"),
    Map.entry("pcm_mulaw", "audio/g711-mlaw"),
    Map.entry("mov_text", "text/3gpp-tt")
  );

  static String mimeOf(int codecId) {
    String codec = avcodec_get_name(codecId).getString();
    return MIME_TYPES.getOrDefault(codec, codec.startsWith("pcm_") ? "audio/raw" : null);
  }

  boolean isVideo() {
    return type == TrackInfo.MEDIA_TRACK_TYPE_VIDEO;
  }

  boolean isAudio() {
    return type == TrackInfo.MEDIA_TRACK_TYPE_AUDIO;
  }

  boolean isText() {
    return type == TrackInfo.MEDIA_TRACK_TYPE_TIMEDTEXT;
  }

  Track withSize(int newWidth, int newHeight) {
    return new Track(index, type, mime, newWidth, newHeight, shape, rotation, language, stream);
  }

  int displayWidth() {
    return rotation % 180 == 0 ? shape.shownWidth(width) : shape.shownHeight(height);
  }

  int displayHeight() {
    return rotation % 180 == 0 ? shape.shownHeight(height) : shape.shownWidth(width);
  }
}
