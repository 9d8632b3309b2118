package dev.droidproof.host.media;

import dev.droidproof.host.Settings;
import dev.droidproof.host.audio.MidiSound;
import javax.sound.midi.Sequence;
import org.bytedeco.ffmpeg.avutil.AVFrame;

/** Keeps a player's output filled from its audio decoder, and says when the sound is over. */
final class SoundRenderer implements AutoCloseable {

  /** The sound that waits in the AudioTrack. */
  private static final long AUDIO_TRACK_US = 500_000;
  /** Without it a short clip that loops, and has a next player, would spin. */
  private static final long HAND_OVER_NANOS = 5_000_000;
  private static final long NOT_YET = Long.MAX_VALUE;

  private final SoundOutput output;
  private final MediaClock clock;
  /** Null unless the clip is MIDI. */
  private final Sequence score;
  private final SampleConverter converter = new SampleConverter();
  private MidiSound midi;
  private long endsAtNanos = NOT_YET;

  SoundRenderer(SoundOutput output, MediaClock clock, Sequence score) {
    this.output = output;
    this.clock = clock;
    this.score = score;
  }

  void flush() {
    output.flush();
    midi = null;
  }

  void pause() {
    endsAtNanos = NOT_YET;
  }

  boolean hasSoundLeft() {
    return output.writtenUs() > clock.nowUs();
  }

  /** The first frame to be decoded gives the player an AudioTrack, though nothing is in it yet. */
  void open(AVFrame frame) {
    formatFor(frame);
  }

  void fill(Decoder decoder) {
    long untilUs = clock.nowUs() + AUDIO_TRACK_US;
    for (AVFrame frame = decoder.peek(); frame != null && frame.pts() <= untilUs; frame = decoder.peek()) {
      write(frame);
      decoder.consume();
    }
    decoder.takeAhead(untilUs);
    if (decoder.isFinished()) {
      output.endAt(decoder.endUs());
    }
  }

  /** Returns the nanoseconds until there is more to do: negative at the end. */
  long play(Decoder decoder) {
    fill(decoder);
    AVFrame frame = decoder.peek();
    if (frame != null) {
      return clock.nanosUntil(frame.pts() - AUDIO_TRACK_US);
    }
    // A track that has run dry is looked at again when its sound does, so that the clock stops.
    return decoder.isFinished() ? untilEnd(decoder.endUs()) : clock.nanosUntil(output.writtenUs());
  }

  /**
   * Once the last sound is in the AudioTrack, Android waits for its length at normal speed, whatever the speed is. With a
   * next player it does not wait, so that the next has time to write behind it.
   */
  private long untilEnd(long endUs) {
    if (endsAtNanos == NOT_YET) {
      long untilWritten = clock.nanosUntil(endUs - AUDIO_TRACK_US);
      if (untilWritten > 0) {
        return untilWritten;
      }
      long pendingNanos = (long) (clock.nanosUntil(endUs) * (double) clock.speed());
      endsAtNanos = System.nanoTime() + (output.hasNext() ? Math.min(pendingNanos, HAND_OVER_NANOS) : pendingNanos);
    }
    long leftNanos = endsAtNanos - System.nanoTime();
    return leftNanos > 0 ? leftNanos : -1;
  }

  private void write(AVFrame frame) {
    SoundOutput.Format format = formatFor(frame);
    if (score == null) {
      float[] samples = converter.convert(frame, format.rate(), format.channels());
      output.write(frame.pts(), samples.length / format.channels(), () -> samples);
      return;
    }
    long first = Math.round((frame.pts() * (double) MidiSound.RATE) / 1e6);
    int frames = frame.nb_samples();
    midi = midi == null ? new MidiSound(score, Settings.path("soundbank").toFile(), first) : midi;
    MidiSound source = midi;
    output.write(frame.pts(), frames, () -> source.render(first, frames));
  }

  private SoundOutput.Format formatFor(AVFrame frame) {
    return output.open(new SoundOutput.Format(frame.sample_rate(), frame.ch_layout().nb_channels()));
  }

  @Override
  public void close() {
    converter.close();
  }
}
