package dev.droidproof.host.media;

import android.util.Log;
import dev.droidproof.host.media.HlsPlaylist.Segment;
import dev.droidproof.host.media.HlsPlaylist.Variant;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/**
 * HTTP Live Streaming, after LiveSession and PlaylistFetcher. It fetches segments ahead on a thread of its own, and gives
 * them to the demuxer end to end, as one transport stream. So FFmpeg never sees a playlist or an address.
 */
final class HlsSource implements ByteSource {

  private record Fetched(Segment segment, byte[] bytes) {}

  /** What to fetch next. It is dropped if a seek or a switch comes meanwhile. */
  private record Order(Variant variant, long fromUs, int generation) {}

  private static final long AHEAD_US = 30_000_000;
  /** A better variant replaces what is buffered, but for this much. */
  private static final long UP_SWITCH_MARGIN_US = 5_000_000;
  /** FFmpeg goes back over what it has probed, which is no more than this. */
  private static final long KEPT_BYTES = 5_000_000;
  /** Whole transport packets, and too far for FFmpeg to get there by reading on. */
  private static final long SEEK_GAP_BYTES = 188L << 20;

  private final String url;
  private final HlsDownloader downloader;
  private final HlsBandwidth bandwidth = new HlsBandwidth();
  /** Only the thread that is fetching uses it. */
  private final Map<Variant, HlsPlaylist> playlists = new HashMap<>();
  /** By their positions in the joined stream. */
  private final TreeMap<Long, Fetched> fetched = new TreeMap<>();
  private List<Variant> variants;
  private Variant variant;
  private long durationUs;
  private long end;
  private long readTo;
  private long fetchedToUs;
  private long takenToUs;
  private int generation;
  /** The first segment after a start, a seek or a switch is no sample of the bandwidth. */
  private boolean isStarting = true;
  private boolean finished;
  private MediaException failure;
  private boolean closed;

  HlsSource(String url, String headers) {
    this.url = url;
    downloader = new HlsDownloader(headers);
  }

  /** NuPlayer goes by the address alone. */
  static boolean isFor(String url) {
    return url.contains("m3u8") || url.toLowerCase(Locale.ROOT).endsWith(".m3u8");
  }

  @Override
  public String kind() {
    return "HTTPLive";
  }

  /** Fetches the playlists. The variant that is listed first is played first. */
  @Override
  public long size() throws IOException {
    try {
      HlsPlaylist master = downloader.fetchPlaylist(url);
      List<Variant> listed = master.variants().isEmpty() ? List.of(new Variant(url, 0)) : master.variants();
      if (master.variants().isEmpty()) {
        playlists.put(listed.getFirst(), master);
      }
      begin(listed, playlistOf(listed.getFirst()).durationUs());
    } catch (MediaException e) {
      fail(e);
      throw e;
    }
    return -1;
  }

  @Override
  public synchronized int readAt(long position, byte[] buffer) throws IOException {
    while (position >= end) {
      if (failure != null || closed) {
        throw failure == null ? new MediaException(Status.IO, "The stream has been closed") : failure;
      }
      if (finished) {
        return -1;
      }
      await();
    }
    Map.Entry<Long, Fetched> entry = fetched.floorEntry(position);
    if (entry == null) {
      throw new MediaException(Status.UNSUPPORTED, "The segments are not a stream that can be read in order");
    }
    int offset = (int) (position - entry.getKey());
    int count = Math.min(buffer.length, entry.getValue().bytes().length - offset);
    System.arraycopy(entry.getValue().bytes(), offset, buffer, 0, count);
    readTo = Math.max(readTo, position + count);
    // A playlist may overstate its segments' lengths, and the reader must not starve for that.
    notifyAll();
    Long keepFrom = fetched.floorKey(position - KEPT_BYTES);
    if (keepFrom != null) {
      fetched.headMap(keepFrom).clear();
    }
    return count;
  }

  synchronized long durationUs() {
    return durationUs;
  }

  /** Forgets what it has, and goes on from the segment with that time in it. Returns the position at which that will be. */
  synchronized long restartAt(long timeUs) {
    fetched.clear();
    end += SEEK_GAP_BYTES;
    readTo = end;
    takenToUs = timeUs;
    fetchFrom(Math.min(timeUs, durationUs - 1));
    return end;
  }

  /** How far the decoders have got. */
  synchronized void setTakenTo(long timeUs) {
    takenToUs = timeUs;
    notifyAll();
  }

  synchronized long bufferedUs() {
    return fetchedToUs - takenToUs;
  }

  synchronized int percentFetched() {
    return (int) ((100 * fetchedToUs) / Math.max(durationUs, 1));
  }

  /** Whether no more will come. */
  synchronized boolean hasStopped() {
    return finished || failure != null;
  }

  /** Null unless it stopped before the end. */
  synchronized MediaException failure() {
    return failure;
  }

  /** Switches variant if the bandwidth and the buffer call for it. */
  synchronized void adapt() {
    Variant next = bandwidth.choose(variants, variant, bufferedUs());
    if (next.equals(variant)) {
      return;
    }
    long fromUs = fetchedToUs;
    while (next.bitsPerSecond() > variant.bitsPerSecond() && isLastReplaceable()) {
      Map.Entry<Long, Fetched> dropped = fetched.pollLastEntry();
      end = dropped.getKey();
      fromUs = dropped.getValue().segment().startUs();
    }
    variant = next;
    fetchFrom(fromUs);
  }

  @Override
  public synchronized void close() {
    closed = true;
    notifyAll();
    downloader.close();
  }

  private boolean isLastReplaceable() {
    Map.Entry<Long, Fetched> last = fetched.lastEntry();
    return (
      last != null && last.getKey() >= readTo && last.getValue().segment().startUs() >= takenToUs + UP_SWITCH_MARGIN_US
    );
  }

  private void fetchFrom(long timeUs) {
    fetchedToUs = timeUs;
    generation++;
    isStarting = true;
    finished = false;
    notifyAll();
  }

  private synchronized void begin(List<Variant> listed, long lengthUs) {
    variants = listed;
    variant = listed.getFirst();
    durationUs = lengthUs;
    Thread.ofPlatform().name("media-hls").start(this::fetchAll);
  }

  private void fetchAll() {
    try {
      for (Order order = nextOrder(); order != null; order = nextOrder()) {
        Segment segment = playlistOf(order.variant()).segmentAt(order.fromUs());
        long began = System.nanoTime();
        Fetched next = segment == null ? null : new Fetched(segment, downloader.fetchSegment(segment));
        store(order, next, System.nanoTime() - began);
      }
    } catch (MediaException e) {
      fail(e);
    } catch (InterruptedIOException e) {
      Thread.currentThread().interrupt();
    }
  }

  private HlsPlaylist playlistOf(Variant wanted) throws MediaException {
    if (!playlists.containsKey(wanted)) {
      playlists.put(wanted, downloader.fetchPlaylist(wanted.url()));
    }
    return playlists.get(wanted);
  }

  /** Null once the source is closed. */
  private synchronized Order nextOrder() throws InterruptedIOException {
    while (!closed && (finished || (bufferedUs() >= AHEAD_US && readTo < end))) {
      await();
    }
    return closed ? null : new Order(variant, fetchedToUs, generation);
  }

  /** Nothing was fetched if the playlist has ended. */
  private synchronized void store(Order order, Fetched next, long nanos) {
    if (order.generation() != generation) {
      return;
    }
    finished = next == null;
    if (next != null) {
      if (!isStarting) {
        bandwidth.add(next.bytes().length, nanos);
      }
      isStarting = false;
      fetched.put(end, next);
      end += next.bytes().length;
      fetchedToUs = next.segment().endUs();
    }
    notifyAll();
  }

  private synchronized void fail(MediaException cause) {
    if (!closed) {
      Log.e("LiveSession", cause.getMessage());
    }
    failure = cause;
    notifyAll();
  }

  private void await() throws InterruptedIOException {
    try {
      wait();
    } catch (InterruptedException e) {
      throw new InterruptedIOException();
    }
  }
}
