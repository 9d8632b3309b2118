package dev.droidproof.host.audio;

import java.io.File;
import java.io.IOException;
import java.util.Map;
import javax.sound.midi.InvalidMidiDataException;
import javax.sound.midi.MidiMessage;
import javax.sound.midi.MidiSystem;
import javax.sound.midi.MidiUnavailableException;
import javax.sound.midi.Receiver;
import javax.sound.midi.Soundbank;
import javax.sound.midi.Synthesizer;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;

/**
 * The JDK's synthesiser, read as a stream, with no thread and no sound card. Only a package that the JDK does not export
 * offers that, so the JVM is started with --add-exports.
 */
public final class JdkSynthesizer {

  private static final String PACKAGE = "com.sun.media.sound.";
  private static final int SAMPLE_BYTES = 2;
  /** Left to itself it looks for the system's soundbank, and failing that saves one in the user's home. */
  private static final Map<String, Object> OPTIONS = Map.of(
    "load default soundbank",
    false,
    "reverb",
    false,
    "chorus",
    false
  );

  private static Soundbank instruments;

  private final AudioInputStream stream;
  private final Receiver receiver;

  JdkSynthesizer(File soundbank, int rate) {
    NoPreferences.install();
    try {
      Class<?> type = jdkClass("SoftSynthesizer");
      Synthesizer synthesizer = (Synthesizer) type.getConstructor().newInstance();
      AudioFormat format = new AudioFormat(rate, SAMPLE_BYTES * Byte.SIZE, 1, true, false);
      stream = (AudioInputStream) type
        .getMethod("openStream", AudioFormat.class, Map.class)
        .invoke(synthesizer, format, OPTIONS);
      synthesizer.loadAllInstruments(instruments(soundbank));
      receiver = synthesizer.getReceiver();
    } catch (ReflectiveOperationException | IOException | InvalidMidiDataException | MidiUnavailableException e) {
      throw new IllegalStateException("The JDK's synthesiser could not be opened", e);
    }
  }

  /** Saves the instruments that the JDK can compute to the file that is named. That takes seconds, so set-up does it. */
  public static void main(String[] args) throws ReflectiveOperationException {
    Object soundbank = jdkClass("EmergencySoundbank").getMethod("createSoundbank").invoke(null);
    soundbank.getClass().getMethod("save", File.class).invoke(soundbank, new File(args[0]));
  }

  /** The time counts from the stream's beginning. */
  void send(MidiMessage message, long timeUs) {
    receiver.send(message, timeUs);
  }

  float[] read(int frames) {
    float[] samples = new float[frames];
    try {
      byte[] bytes = stream.readNBytes(frames * SAMPLE_BYTES);
      for (int i = 0; i < bytes.length / SAMPLE_BYTES; i++) {
        samples[i] = ((bytes[2 * i + 1] << 8) | (bytes[2 * i] & 0xff)) / 32_768f;
      }
    } catch (IOException e) {
      throw new IllegalStateException("The JDK's synthesiser failed", e);
    }
    return samples;
  }

  private static synchronized Soundbank instruments(File file) throws IOException, InvalidMidiDataException {
    if (instruments == null) {
      instruments = MidiSystem.getSoundbank(file);
    }
    return instruments;
  }

  private static Class<?> jdkClass(String name) throws ClassNotFoundException {
    return Class.forName(PACKAGE + name, true, ClassLoader.getPlatformClassLoader());
  }
}
