package dev.droidproof.host.media;

import org.bytedeco.ffmpeg.global.avcodec;
import org.bytedeco.ffmpeg.global.avformat;
import org.bytedeco.ffmpeg.global.avutil;
import org.bytedeco.ffmpeg.global.swresample;
import org.bytedeco.ffmpeg.global.swscale;
import org.bytedeco.javacpp.Loader;

public final class Ffmpeg {

  private Ffmpeg() {}

  public static void load() {
    Loader.load(avformat.class);
    Loader.load(avcodec.class);
    Loader.load(swresample.class);
    Loader.load(swscale.class);
    avutil.av_log_set_level(avutil.AV_LOG_QUIET);
  }
}
