package dev.droidproof.host.media;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads packets ahead of the decoders on a thread of its own, since a source may block for as long as it likes. */
final class PacketFeed {

  /** What the clip holds. The first track of each kind is played; either may be null. */
  record Contents(List<Track> tracks, Track video, Track audio, long durationUs) {}

  private record Seek(long targetUs, int mode) {}

  private final ByteSource source;
  private final long readAheadUs;
  private final Runnable onChange;
  private final Map<Integer, Deque<Packet>> queues = new HashMap<>();
  private Contents contents;
  private Seek seek;
  private long landedUs;
  private boolean ended;
  private IOException failure;
  private boolean closed;

  PacketFeed(ByteSource source, long readAheadUs, Runnable onChange) {
    this.source = source;
    this.readAheadUs = readAheadUs;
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

  /** Null if there is none at the moment. */
  synchronized Packet take(Track track) {
    notifyAll();
    return queues.get(track.index()).poll();
  }

  synchronized boolean isExhausted(Track track) {
    return ended && queues.get(track.index()).isEmpty();
  }

  /** Whether every track has this much queued, or no more will come. */
  synchronized boolean holds(long durationUs) {
    return (
      ended ||
      queues
        .values()
        .stream()
        .allMatch(queue -> queue.size() >= 2 && spanUs(queue) >= durationUs)
    );
  }

  synchronized void seek(long targetUs, int mode) {
    seek = new Seek(targetUs, mode);
    queues.values().forEach(Deque::clear);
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

  private void run() {
    try (Demuxer demuxer = new Demuxer(source)) {
      publish(demuxer);
      while (awaitWork()) {
        advance(demuxer);
        onChange.run();
      }
    } catch (IOException e) {
      fail(e);
      onChange.run();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private synchronized void publish(Demuxer demuxer) {
    List<Track> tracks = demuxer.tracks();
    Track video = tracks.stream().filter(Track::isVideo).findFirst().orElse(null);
    Track audio = tracks
      .stream()
      .filter(track -> !track.isVideo())
      .findFirst()
      .orElse(null);
    contents = new Contents(tracks, video, audio, demuxer.durationUs());
    tracks
      .stream()
      .filter(track -> track == video || track == audio)
      .forEach(track -> queues.put(track.index(), new ArrayDeque<>()));
  }

  private synchronized boolean awaitWork() throws InterruptedException {
    while (!closed && seek == null && holds(readAheadUs)) {
      wait();
    }
    return !closed;
  }

  private void advance(Demuxer demuxer) {
    Seek requested;
    synchronized (this) {
      requested = seek;
    }
    try {
      if (requested == null) {
        enqueue(demuxer.read());
      } else {
        Track leading = contents.video() == null ? contents.audio() : contents.video();
        land(requested, demuxer.seek(leading, requested.targetUs(), requested.mode()));
      }
    } catch (IOException e) {
      if (requested != null) {
        land(requested, requested.targetUs());
      }
      fail(e);
    }
  }

  private synchronized void enqueue(Packet packet) {
    if (seek != null) {
      return;
    }
    if (packet == null) {
      ended = true;
    } else if (queues.containsKey(packet.track())) {
      queues.get(packet.track()).add(packet);
    }
  }

  private synchronized void land(Seek requested, long timeUs) {
    if (seek == requested) {
      seek = null;
      landedUs = timeUs;
    }
  }

  private synchronized void fail(IOException cause) {
    failure = cause;
    ended = true;
  }

  private static long spanUs(Deque<Packet> queue) {
    return queue.getLast().timeUs() - queue.getFirst().timeUs();
  }
}
