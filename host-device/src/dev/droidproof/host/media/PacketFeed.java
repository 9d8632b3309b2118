package dev.droidproof.host.media;

import android.util.Log;
import dev.droidproof.host.Settings;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.SequencedSet;
import javax.sound.midi.Sequence;

/**
 * Reads packets ahead of the decoders in batches, as NuPlayer's GenericSource does, on a thread of its own, since a source
 * may block for as long as it likes.
 */
final class PacketFeed {

  /** The tracks that an app may choose from, and the two that are played. Either of those may be null. Only MIDI has a score. */
  record Contents(List<Track> tracks, Track video, Track audio, long durationUs, Sequence score) {}

  private record Seek(long targetUs, int mode) {}

  private static final int AUDIO_BATCH = 64;
  private static final int VIDEO_BATCH = 8;
  /** Up to API 28 the extractor lends out its own four buffers, and a batch ends when they are gone. */
  private static final int WAV_BATCH = Settings.API_LEVEL <= 28 ? 4 : AUDIO_BATCH;
  private static final int LOW_PACKETS = 2;

  private final ByteSource source;
  private final Runnable onChange;
  private final Map<Integer, Deque<Packet>> queues = new LinkedHashMap<>();
  /** The tracks that wait for a batch. */
  private final SequencedSet<Integer> wanted = new LinkedHashSet<>();
  /** The text tracks that have been asked for, each with its cues once they have been read. */
  private final Map<Track, List<Packet>> cues = new HashMap<>();
  private final Deque<Track> wantedTexts = new ArrayDeque<>();
  private Contents contents;
  private long goalUs;
  /** What the emptiest queue held at the end of the last batch. */
  private long testedUs = -1;
  private boolean ranLow;
  private long batchesBegun;
  private long batchesEnded;
  private long readToUs;
  private long takenToUs;
  private Seek seek;
  private long landedUs;
  private boolean ended;
  private IOException failure;
  private boolean closed;

  PacketFeed(ByteSource source, Runnable onChange) {
    this.source = source;
    this.onChange = onChange;
    Thread.ofPlatform().name("media-source").start(this::run);
  }

  /** Null until the clip has been opened. */
  synchronized Contents contents() {
    return contents;
  }

  /** Why reading stopped, if it was not the end of the clip. */
  synchronized IOException failure() {
    return failure;
  }

  /** Asks for a batch of each track. */
  synchronized void readAhead() {
    queues.keySet().forEach(this::want);
  }

  /** Once a track is being read, one batch follows another until it has this much queued. */
  synchronized void setGoal(long durationUs) {
    goalUs = durationUs;
  }

  /** Whether every track had that much at the end of the last batch, or no more will come. */
  synchronized boolean hasReachedGoal() {
    return ended || testedUs >= goalUs;
  }

  /** Null if there is none at the moment. */
  synchronized Packet take(Track track) {
    Deque<Packet> queue = queues.get(track.index());
    Packet packet = queue.poll();
    if (packet != null) {
      takenToUs = Math.max(takenToUs, packet.timeUs());
    }
    boolean isLow = queue.size() < LOW_PACKETS;
    if (isLow || spanUs(queue) < goalUs / 2) {
      want(track.index());
    }
    if (isLow && packet != null && !ended) {
      ranLow = true;
      testedUs = -1;
    }
    return packet;
  }

  /** Whether a decoder has nearly emptied its queue since this was last asked. */
  synchronized boolean takeRanLow() {
    boolean was = ranLow;
    ranLow = false;
    return was;
  }

  /** For a track with no decoder, whose packets come along with the other's. */
  synchronized void dropBefore(Track track, long timeUs) {
    queues.get(track.index()).removeIf(packet -> packet.timeUs() < timeUs);
  }

  synchronized boolean isExhausted(Track track) {
    return ended && queues.get(track.index()).isEmpty();
  }

  synchronized long batchesBegun() {
    return batchesBegun;
  }

  synchronized long batchesEnded() {
    return batchesEnded;
  }

  /** The time of the last packet that was read. */
  synchronized long readToUs() {
    return readToUs;
  }

  /** The time of the latest packet that a decoder has taken. */
  synchronized long takenToUs() {
    return takenToUs;
  }

  /** Reads that track in place of the one of its kind. A seek must follow, as its packets so far have been dropped. */
  synchronized void select(Track track) {
    queues.remove((track.isVideo() ? contents.video() : contents.audio()).index());
    queues.put(track.index(), new ArrayDeque<>());
    contents = track.isVideo()
      ? new Contents(contents.tracks(), track, contents.audio(), contents.durationUs(), contents.score())
      : new Contents(contents.tracks(), contents.video(), track, contents.durationUs(), contents.score());
  }

  /** Null until they have been read, which the first call asks for. */
  synchronized List<Packet> cuesOf(Track text) {
    if (!cues.containsKey(text)) {
      cues.put(text, null);
      wantedTexts.add(text);
      notifyAll();
    }
    return cues.get(text);
  }

  synchronized void seek(long targetUs, int mode) {
    seek = new Seek(targetUs, mode);
    queues.values().forEach(Deque::clear);
    wanted.clear();
    readToUs = targetUs;
    takenToUs = targetUs;
    testedUs = -1;
    ended = false;
    notifyAll();
  }

  /** Where the last seek arrived, or -1 while it is under way. */
  synchronized long landedUs() {
    return seek == null ? landedUs : -1;
  }

  synchronized void close() {
    closed = true;
    notifyAll();
  }

  private void want(int track) {
    if (!ended && wanted.add(track)) {
      notifyAll();
    }
  }

  private void run() {
    SlowPrepare.holdBack();
    try (Demuxer demuxer = new Demuxer(source)) {
      publish(demuxer);
      onChange.run();
      while (awaitWork()) {
        Track text = takeWantedText();
        if (text == null) {
          advance(demuxer);
        } else {
          readCues(demuxer, text);
        }
        onChange.run();
      }
    } catch (IOException e) {
      fail(null, e);
      onChange.run();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized void publish(Demuxer demuxer) {
    List<Track> tracks = demuxer.tracks();
    Track video = tracks.stream().filter(Track::isVideo).findFirst().orElse(null);
    Track audio = tracks.stream().filter(Track::isAudio).findFirst().orElse(null);
    // Of a stream, Android lists only the alternatives that its playlist declares, and not what is in its segments.
    contents = new Contents(
      source instanceof HlsSource ? List.of() : tracks,
      video,
      audio,
      demuxer.durationUs(),
      demuxer.score()
    );
    tracks
      .stream()
      .filter(track -> track == video || track == audio)
      .forEach(track -> queues.put(track.index(), new ArrayDeque<>()));
  }

  private synchronized boolean awaitWork() throws InterruptedException {
    while (!closed && seek == null && wantedTexts.isEmpty() && (ended || wanted.isEmpty())) {
      wait();
    }
    return !closed;
  }

  private synchronized Track takeWantedText() {
    return wantedTexts.poll();
  }

  private void readCues(Demuxer demuxer, Track text) {
    try {
      List<Packet> read = demuxer.readCues(text);
      synchronized (this) {
        cues.put(text, read);
      }
    } catch (IOException e) {
      // On Android a text track that cannot be read only ends, and the clip plays on.
      Log.w("GenericSource", "Track " + text.index() + " cannot be read: " + e.getMessage());
    }
  }

  /** Reads one batch, or seeks, which includes the first batch of each track. */
  private void advance(Demuxer demuxer) {
    Seek requested;
    List<Integer> tracks;
    Track leading;
    synchronized (this) {
      requested = seek;
      leading = contents.video() == null ? contents.audio() : contents.video();
      tracks = requested == null ? List.of(wanted.removeFirst()) : List.copyOf(queues.keySet());
      batchesBegun++;
    }
    long fromUs = requested == null ? 0 : requested.targetUs();
    try {
      if (requested != null) {
        fromUs = demuxer.seek(leading, fromUs, requested.mode());
      }
      for (int track : tracks) {
        readBatch(demuxer, track, requested);
      }
    } catch (IOException e) {
      fail(requested, e);
    }
    endBatch(tracks, requested, fromUs);
  }

  /** FFmpeg gives the tracks as they are interleaved, so the other track's packets on the way are queued too. */
  private void readBatch(Demuxer demuxer, int track, Seek during) throws IOException {
    int left = batchSize(demuxer, track);
    while (left > 0) {
      Packet packet = demuxer.read();
      if (!enqueue(packet, during)) {
        return;
      }
      left -= packet.track() == track ? 1 : 0;
      onChange.run();
    }
  }

  /** A stream's packets wait in its segments, and have no batches. */
  private synchronized int batchSize(Demuxer demuxer, int track) {
    if (source instanceof HlsSource) {
      return 1;
    }
    boolean isVideo = contents.video() != null && contents.video().index() == track;
    return isVideo ? VIDEO_BATCH : demuxer.isWav() ? WAV_BATCH : AUDIO_BATCH;
  }

  /** Says whether to read on. */
  private synchronized boolean enqueue(Packet packet, Seek during) {
    if (closed || seek != during) {
      return false;
    }
    if (packet == null) {
      ended = true;
    } else if (queues.containsKey(packet.track())) {
      queues.get(packet.track()).add(packet);
      readToUs = packet.timeUs();
    }
    return !ended;
  }

  private synchronized void endBatch(List<Integer> tracks, Seek during, long fromUs) {
    batchesEnded++;
    if (seek != during) {
      return;
    }
    if (during != null) {
      seek = null;
      landedUs = fromUs;
    }
    testedUs = queues.values().stream().mapToLong(PacketFeed::spanUs).min().orElse(0);
    // The decoder asked again for every packet that it took while this batch was being read.
    wanted.removeAll(tracks);
    queues.forEach((track, queue) -> {
      if (spanUs(queue) < goalUs || (queue.size() < LOW_PACKETS && tracks.contains(track))) {
        want(track);
      }
    });
  }

  private synchronized void fail(Seek during, IOException cause) {
    failure = cause;
    ended |= seek == during;
  }

  private static long spanUs(Deque<Packet> queue) {
    return queue.isEmpty() ? 0 : queue.getLast().timeUs() - queue.getFirst().timeUs();
  }
}
