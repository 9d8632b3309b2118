package dev.droidproof.host.media;

import static org.bytedeco.ffmpeg.global.avcodec.AV_CODEC_ID_H264;

import dev.droidproof.host.Settings;
import org.bytedeco.ffmpeg.avformat.AVStream;
import org.bytedeco.ffmpeg.avutil.AVRational;

/**
 * How NuPlayer sizes a video whose pixels are not square. Where the extractor gives it their ratio, it multiplies the
 * width. Where the extractor gives only a display size, it shrinks one side to that shape.
 */
record PixelShape(int across, int down, boolean isRatioKnown) {
  private static final int FIRST_LEVEL_TO_READ_PASP = 31;

  /** Only in a transport stream does Android take the ratio from the video itself, and only from H.264. */
  static PixelShape of(String container, AVStream stream) {
    boolean isInVideo = container.startsWith("mpeg") && stream.codecpar().codec_id() == AV_CODEC_ID_H264;
    boolean isInBox = container.startsWith("mov") && Settings.API_LEVEL >= FIRST_LEVEL_TO_READ_PASP;
    AVRational ratio = isInVideo ? stream.codecpar().sample_aspect_ratio() : stream.sample_aspect_ratio();
    boolean isStated = ratio.num() > 0 && ratio.den() > 0;
    return isStated ? new PixelShape(ratio.num(), ratio.den(), isInVideo || isInBox) : new PixelShape(1, 1, true);
  }

  int shownWidth(int width) {
    return isRatioKnown || across < down ? (int) (((long) width * across) / down) : width;
  }

  int shownHeight(int height) {
    return isRatioKnown || across < down ? height : (int) (((long) height * down) / across);
  }
}
