package dev.droidproof.host.audio;

import java.util.Map;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Supplier;

/** The sound that waits to be mixed, in pieces of one or two channels. One thread writes, and any may read. */
public final class SampleQueue {

  private final int rate;
  private final int channels;
  private final ConcurrentNavigableMap<Long, Piece> pieces = new ConcurrentSkipListMap<>();
  private volatile long end;

  public SampleQueue(int rate, int channels) {
    this.rate = rate;
    this.channels = channels;
  }

  /** Frames in a second. */
  public int rate() {
    return rate;
  }

  public int channels() {
    return channels;
  }

  /** The frame at which it ends, as yet. */
  public long end() {
    return end;
  }

  /** The samples are asked for once, and only if they are to be heard. */
  public void put(long atFrame, int frames, Supplier<float[]> samples) {
    pieces.put(atFrame, new Piece(frames, samples));
    end = atFrame + frames;
  }

  /** Asks for them now, so that the mixer need not wait. */
  public void fetch() {
    pieces.values().forEach(Piece::samples);
  }

  public void cutAt(long frame) {
    end = Math.min(end, frame);
  }

  void dropBefore(long frame) {
    pieces
      .headMap(frame)
      .entrySet()
      .removeIf(piece -> piece.getKey() + piece.getValue().frames <= frame);
  }

  /** That many frames, left and right in turn, from -1 to 1. Where there is no sound they are 0. */
  float[] read(long fromFrame, int frames) {
    float[] stereo = new float[frames * 2];
    long toFrame = Math.min(fromFrame + frames, end);
    for (Map.Entry<Long, Piece> piece : pieces.headMap(toFrame).entrySet()) {
      long start = piece.getKey();
      long first = Math.max(start, fromFrame);
      long last = Math.min(start + piece.getValue().frames, toFrame);
      float[] samples = first < last ? piece.getValue().samples() : null;
      for (long frame = first; frame < last; frame++) {
        int from = (int) (frame - start) * channels;
        int to = (int) (frame - fromFrame) * 2;
        stereo[to] = samples[from];
        stereo[to + 1] = samples[from + channels - 1];
      }
    }
    return stereo;
  }

  private static final class Piece {

    private final int frames;
    private final Supplier<float[]> source;
    private float[] samples;

    Piece(int frames, Supplier<float[]> source) {
      this.frames = frames;
      this.source = source;
    }

    synchronized float[] samples() {
      if (samples == null) {
        samples = source.get();
      }
      return samples;
    }
  }
}
