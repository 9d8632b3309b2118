package dev.droidproof.host.media;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;

/**
 * A progressive download, behind a cache with the limits of the media server's. Unlike that one, it does not retry a failed
 * connection.
 */
final class HttpSource implements ByteSource {

  private static final int PAGE_BYTES = 64 * 1024;
  private static final long FULL_BYTES = 20 * 1024 * 1024;
  private static final long LOW_BYTES = 4 * 1024 * 1024;
  /** Kept behind the reader when room is made. */
  private static final long KEPT_BYTES = 1024 * 1024;
  /** A jump starts this far before its target, since another track may be stored there. */
  private static final long JUMP_PADDING_BYTES = 256 * 1024;

  private final String url;
  private final String headers;
  private final HttpConnection connection = new HttpConnection();
  private final TreeMap<Long, byte[]> pages = new TreeMap<>();
  private long size = -1;
  private long start;
  private long end;
  private long lastRead;
  private boolean full;
  private boolean finished;
  private int failure;
  private boolean closed;
  private long fetchedBytes;
  private long fetchingNanos;

  HttpSource(String url, String headers) {
    this.url = url;
    this.headers = headers;
  }

  @Override
  public String kind() {
    return "SourceURL";
  }

  /** Makes the first request. */
  @Override
  public long size() throws IOException {
    long length = connection.open(url, headers);
    synchronized (this) {
      size = length;
    }
    Thread.ofPlatform().name("media-http").start(this::fetch);
    return length;
  }

  @Override
  public synchronized int readAt(long position, byte[] buffer) throws IOException {
    if (size >= 0 && position >= size) {
      return -1;
    }
    if (position < start || position - JUMP_PADDING_BYTES > end) {
      jumpTo(Math.max(position - JUMP_PADDING_BYTES, 0));
    }
    lastRead = position;
    makeRoomIfLow();
    while (position >= end) {
      if (finished) {
        return -1;
      }
      if (failure != 0 || closed) {
        throw new MediaException(failure == Status.UNSUPPORTED ? failure : Status.IO, "The download failed");
      }
      await();
    }
    Map.Entry<Long, byte[]> page = pages.floorEntry(position);
    int offset = (int) (position - page.getKey());
    int count = Math.min(buffer.length, page.getValue().length - offset);
    System.arraycopy(page.getValue(), offset, buffer, 0, count);
    return count;
  }

  /** How far the download has got, or -1 while that cannot be known. */
  synchronized int percentDownloaded() {
    return finished ? 100 : size > 0 ? (int) ((100 * end) / size) : -1;
  }

  /** From 0 to 1, or negative if the size is not known. */
  synchronized double shareDownloaded() {
    return size > 0 ? (double) end / size : -1;
  }

  synchronized long unreadBytes() {
    return end - lastRead;
  }

  /** Whether no more will come. */
  synchronized boolean hasStopped() {
    return finished || failure != 0;
  }

  synchronized int kilobitsPerSecond() {
    return (int) ((fetchedBytes * 8e6) / Math.max(fetchingNanos, 1));
  }

  @Override
  public synchronized void close() {
    closed = true;
    notifyAll();
    connection.closeAside();
  }

  private void fetch() {
    byte[] page = new byte[PAGE_BYTES];
    try {
      for (long offset = nextOffset(); offset >= 0; offset = nextOffset()) {
        long began = System.nanoTime();
        int count = connection.readAt(offset, page);
        store(offset, page, count, System.nanoTime() - began);
      }
    } catch (InterruptedIOException e) {
      Thread.currentThread().interrupt();
    }
    // The source may have been closed just before it connected.
    connection.close();
  }

  private synchronized long nextOffset() throws InterruptedIOException {
    while (!closed && (full || finished || failure != 0)) {
      await();
    }
    return closed ? -1 : end;
  }

  private synchronized void store(long offset, byte[] page, int count, long nanos) {
    if (offset != end) {
      return;
    }
    if (count > 0) {
      pages.put(offset, Arrays.copyOf(page, count));
      end += count;
      fetchedBytes += count;
      fetchingNanos += nanos;
    }
    failure = Math.min(count, 0);
    finished = count == 0 || end == size;
    full = end - start >= FULL_BYTES;
    makeRoomIfLow();
    notifyAll();
  }

  private void jumpTo(long offset) {
    pages.clear();
    start = offset;
    end = offset;
    full = false;
    finished = false;
    failure = 0;
    notifyAll();
  }

  private void makeRoomIfLow() {
    Long keepFrom = full && end - lastRead < LOW_BYTES ? pages.floorKey(lastRead - KEPT_BYTES) : null;
    if (keepFrom != null) {
      pages.headMap(keepFrom).clear();
      start = keepFrom;
      full = false;
      notifyAll();
    }
  }

  private void await() throws InterruptedIOException {
    try {
      wait();
    } catch (InterruptedException e) {
      throw new InterruptedIOException();
    }
  }
}
