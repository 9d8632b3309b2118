package dev.droidproof.host.media;

import dev.droidproof.host.audio.MidiSound;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import javax.sound.midi.InvalidMidiDataException;
import javax.sound.midi.MidiSystem;
import javax.sound.midi.Sequence;

/**
 * Android's extractor turns MIDI into raw audio; FFmpeg has none. This parses the file, and presents a WAV of its length.
 * The WAV is silent and only keeps the time: the score is synthesised in its place, if anybody listens.
 */
final class MidiRendering implements ByteSource {

  private static final byte[] SIGNATURE = "MThd".getBytes(StandardCharsets.US_ASCII);
  private static final int MAX_FILE_BYTES = 16 * 1024 * 1024;
  private static final int SAMPLE_RATE = MidiSound.RATE;
  private static final int SAMPLE_BYTES = 2;
  private static final int HEADER_BYTES = 44;

  private final Sequence score;
  private final byte[] header;
  private final int dataBytes;

  private MidiRendering(Sequence score) {
    this.score = score;
    long durationUs = score.getMicrosecondLength();
    dataBytes = (int) Math.min(((durationUs * SAMPLE_RATE) / 1_000_000) * SAMPLE_BYTES, 1 << 30);
    ByteBuffer wav = ByteBuffer.allocate(HEADER_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    wav
      .put(ascii("RIFF"))
      .putInt(HEADER_BYTES - 8 + dataBytes)
      .put(ascii("WAVEfmt "))
      .putInt(16);
    wav
      .putShort((short) 1)
      .putShort((short) 1)
      .putInt(SAMPLE_RATE)
      .putInt(SAMPLE_RATE * SAMPLE_BYTES);
    wav
      .putShort((short) SAMPLE_BYTES)
      .putShort((short) 16)
      .put(ascii("data"))
      .putInt(dataBytes);
    header = wav.array();
  }

  /** Null if the source is not MIDI. */
  static MidiRendering of(ByteSource source) throws IOException {
    byte[] first = new byte[SIGNATURE.length];
    if (source.readAt(0, first) != first.length || !Arrays.equals(first, SIGNATURE)) {
      return null;
    }
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    byte[] part = new byte[8192];
    for (int count; file.size() < MAX_FILE_BYTES && (count = source.readAt(file.size(), part)) > 0; ) {
      file.write(part, 0, count);
    }
    try {
      return new MidiRendering(MidiSystem.getSequence(new ByteArrayInputStream(file.toByteArray())));
    } catch (InvalidMidiDataException | IOException e) {
      throw new MediaException(Status.UNKNOWN, "The MIDI file is damaged");
    }
  }

  Sequence score() {
    return score;
  }

  @Override
  public String kind() {
    return "Midi";
  }

  @Override
  public long size() {
    return HEADER_BYTES + dataBytes;
  }

  @Override
  public int readAt(long position, byte[] buffer) {
    int count = (int) Math.min(buffer.length, size() - position);
    for (int i = 0; i < count; i++) {
      buffer[i] = position + i < HEADER_BYTES ? header[(int) position + i] : 0;
    }
    return count > 0 ? count : -1;
  }

  @Override
  public void close() {}

  private static byte[] ascii(String text) {
    return text.getBytes(StandardCharsets.US_ASCII);
  }
}
