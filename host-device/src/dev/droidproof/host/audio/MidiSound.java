package dev.droidproof.host.audio;

import java.io.File;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import javax.sound.midi.MetaMessage;
import javax.sound.midi.MidiEvent;
import javax.sound.midi.Sequence;
import javax.sound.midi.ShortMessage;
import javax.sound.midi.Track;

/** A MIDI file's sound from one place on, in one channel. As after a seek on Android, earlier notes do not sound. */
public final class MidiSound {

  /** That of Android's synthesiser. */
  public static final int RATE = 22_050;

  private static final int SET_TEMPO = 0x51;
  private static final int TEMPO_BYTES = 3;
  private static final double DEFAULT_BEAT_US = 500_000;
  /** After a stretch that nobody heard, this much of it is played for the notes that still sound. */
  private static final int RUN_UP_FRAMES = 4 * RATE;
  /** The synthesiser works a few milliseconds ahead of what is read. */
  private static final long LEAD_US = 20_000;

  private record Cue(long timeUs, ShortMessage message) {}

  private final Sequence sequence;
  private final File soundbank;
  private final long firstFrame;
  private JdkSynthesizer synthesizer;
  private Deque<Cue> cues;
  private long openedAtUs;
  private long nextFrame;

  public MidiSound(Sequence sequence, File soundbank, long firstFrame) {
    this.sequence = sequence;
    this.soundbank = soundbank;
    this.firstFrame = firstFrame;
  }

  public synchronized float[] render(long fromFrame, int frames) {
    if (synthesizer == null || fromFrame < nextFrame || fromFrame - nextFrame > RUN_UP_FRAMES) {
      open(Math.min(fromFrame, Math.max(firstFrame, fromFrame - RUN_UP_FRAMES)));
    }
    while (!cues.isEmpty() && cues.peek().timeUs() < timeUs(fromFrame + frames) + LEAD_US) {
      Cue cue = cues.remove();
      if (cue.timeUs() >= openedAtUs || cue.message().getCommand() != ShortMessage.NOTE_ON) {
        synthesizer.send(cue.message(), Math.max(cue.timeUs() - openedAtUs, 0));
      }
    }
    synthesizer.read((int) (fromFrame - nextFrame));
    nextFrame = fromFrame + frames;
    return synthesizer.read(frames);
  }

  private void open(long atFrame) {
    synthesizer = new JdkSynthesizer(soundbank, RATE);
    cues = cuesOf(sequence);
    openedAtUs = timeUs(atFrame);
    nextFrame = atFrame;
  }

  /** Without system-exclusive messages, which are for one maker's synthesiser. */
  private static Deque<Cue> cuesOf(Sequence sequence) {
    List<MidiEvent> events = new ArrayList<>();
    for (Track track : sequence.getTracks()) {
      for (int i = 0; i < track.size(); i++) {
        events.add(track.get(i));
      }
    }
    events.sort(Comparator.comparingLong(MidiEvent::getTick));
    boolean countsBeats = sequence.getDivisionType() == Sequence.PPQ;
    double tickUs = (countsBeats ? DEFAULT_BEAT_US : 1e6 / sequence.getDivisionType()) / sequence.getResolution();
    Deque<Cue> cues = new ArrayDeque<>();
    double timeUs = 0;
    long tick = 0;
    for (MidiEvent event : events) {
      timeUs += (event.getTick() - tick) * tickUs;
      tick = event.getTick();
      if (event.getMessage() instanceof ShortMessage message) {
        cues.add(new Cue(Math.round(timeUs), message));
      } else if (countsBeats && event.getMessage() instanceof MetaMessage meta && isTempo(meta)) {
        tickUs = new BigInteger(1, meta.getData()).doubleValue() / sequence.getResolution();
      }
    }
    return cues;
  }

  private static boolean isTempo(MetaMessage meta) {
    return meta.getType() == SET_TEMPO && meta.getData().length == TEMPO_BYTES;
  }

  private static long timeUs(long frame) {
    return (frame * 1_000_000) / RATE;
  }
}
