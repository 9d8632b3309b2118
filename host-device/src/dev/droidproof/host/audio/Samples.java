package dev.droidproof.host.audio;

/** A sound that can be read at any place. */
interface Samples {
  /** Frames in a second. */
  int rate();

  /** That many frames, left and right in turn, from -1 to 1. Where there is no sound they are 0. */
  float[] read(long fromFrame, int frames);

  /** Nothing follows this frame, as yet. */
  long end();
}
