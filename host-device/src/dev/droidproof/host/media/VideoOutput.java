package dev.droidproof.host.media;

import static org.bytedeco.ffmpeg.global.avutil.AV_PIX_FMT_BGRA;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_alloc;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_free;
import static org.bytedeco.ffmpeg.global.avutil.av_frame_unref;
import static org.bytedeco.ffmpeg.global.swscale.sws_alloc_context;
import static org.bytedeco.ffmpeg.global.swscale.sws_freeContext;
import static org.bytedeco.ffmpeg.global.swscale.sws_scale_frame;

import android.graphics.Bitmap;
import android.graphics.Matrix;
import dev.droidproof.host.graphics.BufferQueue;
import dev.droidproof.host.process.Fault;
import java.util.function.Consumer;
import org.bytedeco.ffmpeg.avutil.AVFrame;
import org.bytedeco.ffmpeg.swscale.SwsContext;
import org.bytedeco.javacpp.IntPointer;

/** Turns decoded frames into bitmaps, upright, and posts them to a surface. */
final class VideoOutput implements AutoCloseable {

  private static final int FAULT_DROPS_ONE_IN = 10;
  private static final int FAULT_FREEZES_AFTER = 15;

  private final SwsContext converter = sws_alloc_context();
  private final AVFrame converted = av_frame_alloc();
  private final Matrix rotation = new Matrix();
  private final Consumer<Event> events;
  /** With the size that the app was last told. */
  private Track track;
  private int[] pixels = new int[0];

  VideoOutput(Track track, Consumer<Event> events) {
    this.track = track;
    this.events = events;
    rotation.setRotate(track.rotation());
  }

  /** `count` is how many frames the player has decoded for a surface, this one included. */
  void show(AVFrame frame, long count, BufferQueue surface) {
    if (frame.width() != track.width() || frame.height() != track.height()) {
      track = track.withSize(frame.width(), frame.height());
      events.accept(Event.videoSize(track));
    }
    boolean dropped = Fault.DROP_VIDEO_FRAMES.isInjected() && count % FAULT_DROPS_ONE_IN == FAULT_DROPS_ONE_IN / 2;
    boolean frozen = Fault.FREEZE_VIDEO.isInjected() && count > FAULT_FREEZES_AFTER;
    if (dropped || frozen) {
      return;
    }
    // BGRA in memory is ARGB as a little-endian int. The converter reads the colour space and range from the frame.
    converted.format(AV_PIX_FMT_BGRA).width(frame.width()).height(frame.height());
    if (sws_scale_frame(converter, converted, frame) >= 0) {
      surface.post(upright(toBitmap()));
    }
    av_frame_unref(converted);
  }

  private Bitmap toBitmap() {
    int stride = converted.linesize(0) / Integer.BYTES;
    if (pixels.length != stride * converted.height()) {
      pixels = new int[stride * converted.height()];
    }
    new IntPointer(converted.data(0)).get(pixels);
    return Bitmap.createBitmap(pixels, 0, stride, converted.width(), converted.height(), Bitmap.Config.ARGB_8888);
  }

  private Bitmap upright(Bitmap bitmap) {
    if (rotation.isIdentity()) {
      return bitmap;
    }
    Bitmap turned = Bitmap.createBitmap(bitmap, 0, 0, bitmap.getWidth(), bitmap.getHeight(), rotation, false);
    bitmap.recycle();
    return turned;
  }

  @Override
  public void close() {
    av_frame_free(converted);
    sws_freeContext(converter);
  }
}
