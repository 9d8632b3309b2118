package dev.droidproof.host.media;

import static org.bytedeco.ffmpeg.global.avutil.AV_CHANNEL_ORDER_UNSPEC;
import static org.bytedeco.ffmpeg.global.avutil.AV_SAMPLE_FMT_FLT;
import static org.bytedeco.ffmpeg.global.avutil.av_channel_layout_default;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_unref;
import static org.bytedeco.ffmpeg.global.swresample.swr_alloc;
import static org.bytedeco.ffmpeg.global.swresample.swr_close;
import static org.bytedeco.ffmpeg.global.swresample.swr_convert_frame;
import static org.bytedeco.ffmpeg.global.swresample.swr_free;

import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.swresample.SwrContext;
import org.bytedeco.javacpp.FloatPointer;

/** Turns decoded sound of any format into interleaved floats. */
final class SampleConverter implements AutoCloseable {

  private final SwrContext context = swr_alloc();
  private final AVFrame converted = av_frame_alloc();

  /** Empty for a frame that cannot be converted. */
  float[] convert(AVFrame frame, int rate, int channels) {
    if (frame.ch_layout().order() == AV_CHANNEL_ORDER_UNSPEC) {
      av_channel_layout_default(frame.ch_layout(), frame.ch_layout().nb_channels());
    }
    converted.format(AV_SAMPLE_FMT_FLT).sample_rate(rate);
    av_channel_layout_default(converted.ch_layout(), channels);
    int status = swr_convert_frame(context, converted, frame);
    if (status < 0) {
      // It refuses a change of format until it is closed.
      swr_close(context);
      status = swr_convert_frame(context, converted, frame);
    }
    float[] samples = new float[status < 0 ? 0 : converted.nb_samples() * channels];
    if (samples.length > 0) {
      new FloatPointer(converted.data(0)).get(samples);
    }
    av_frame_unref(converted);
    return samples;
  }

  @Override
  public void close() {
    av_frame_free(converted);
    swr_free(context);
  }
}
