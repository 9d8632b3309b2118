package dev.droidproof.host.media;

import static dev.droidproof.host.os.Posix.C;

import android.system.ErrnoException;
import dev.droidproof.host.os.Posix;
import java.io.FileDescriptor;
import java.io.IOException;

/** Part of a file, through a descriptor of its own, so that the app may close the one that it passed. */
final class FileRange implements ByteSource {

  private final long start;
  private final long length;
  private int fd;

  private FileRange(int fd, long start, long length) {
    this.fd = fd;
    this.start = start;
    this.length = length;
  }

  /** Null if the range starts at or past the end, which for a pipe is anywhere. A range that ends past it is trimmed. */
  static FileRange open(FileDescriptor descriptor, long start, long length) {
    if (!descriptor.valid()) {
      // Binder refuses the call, and Android takes the empty reply for success. The player then has nothing to read.
      return new FileRange(-1, 0, 0);
    }
    try {
      int number = Posix.number(descriptor);
      long available = Posix.sizeOf(number) - start;
      return available <= 0
        ? null
        : new FileRange((int) Posix.check("dup", C.dup(number)), start, Math.min(length, available));
    } catch (ErrnoException e) {
      return null;
    }
  }

  @Override
  public String kind() {
    return "SourceFD";
  }

  @Override
  public long size() {
    return length;
  }

  @Override
  public synchronized int readAt(long position, byte[] buffer) throws IOException {
    if (position >= length) {
      return -1;
    }
    long count = C.pread(fd, buffer, Math.min(buffer.length, length - position), start + position);
    if (count < 0) {
      throw new MediaException(Status.IO, "The file could not be read");
    }
    return count == 0 ? -1 : (int) count;
  }

  @Override
  public synchronized void close() {
    C.close(fd);
    fd = -1;
  }
}
