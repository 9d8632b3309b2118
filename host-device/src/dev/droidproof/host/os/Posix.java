package dev.droidproof.host.os;

import android.system.ErrnoException;
import android.system.OsConstants;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Platform;
import java.io.FileDescriptor;
import org.robolectric.util.ReflectionHelpers;

/** The machine's C library, on Linux and macOS, and the numbers inside Java's descriptors. */
public final class Posix {

  /** The C functions, under their C names. */
  public interface LibC extends Library {
    int open(String path, int flags, Object... mode);
    int close(int fd);
    int dup(int fd);
    int pipe(int[] ends);
    int fcntl(int fd, int command, Object... argument);
    int ftruncate(int fd, long size);
    long lseek(int fd, long offset, int whence);
    long read(int fd, byte[] buffer, long count);
    long pread(int fd, byte[] buffer, long count, long offset);
    long write(int fd, byte[] buffer, long count);

    long mmap(long address, long length, int protection, int flags, int fd, long offset);
    int munmap(long address, long length);
    int memfd_create(String name, int flags);
    int getpagesize();
    int getrlimit(int resource, long[] limits);
    int setrlimit(int resource, long[] limits);
    String strerror(int errno);
  }

  public static final LibC C = Native.load("c", LibC.class);
  public static final boolean IS_LINUX = Platform.isLinux();
  public static final int READ_WRITE = 2;

  private static final int RLIMIT_NOFILE = IS_LINUX ? 7 : 8;
  private static final int SEEK_SET = 0;
  private static final int SEEK_CUR = 1;
  private static final int SEEK_END = 2;

  private Posix() {}

  public static long check(String function, long result) throws ErrnoException {
    if (result == -1) {
      throw new ErrnoException(function, Native.getLastError());
    }
    return result;
  }

  /** Wraps the result of a call that opens a descriptor. */
  public static FileDescriptor descriptor(String function, int result) throws ErrnoException {
    check(function, result);
    FileDescriptor descriptor = new FileDescriptor();
    setNumber(descriptor, result);
    return descriptor;
  }

  public static int number(FileDescriptor descriptor) {
    return ReflectionHelpers.getField(descriptor, "fd");
  }

  public static void setNumber(FileDescriptor descriptor, int number) {
    ReflectionHelpers.setField(descriptor, "fd", number);
  }

  /** The size that fstat would give, whose structure differs from system to system: 0 for a pipe or a socket. */
  public static long sizeOf(int fd) throws ErrnoException {
    long position = C.lseek(fd, 0, SEEK_CUR);
    if (position == -1 && Native.getLastError() == OsConstants.ESPIPE) {
      return 0;
    }
    check("fstat", position);
    long size = C.lseek(fd, 0, SEEK_END);
    C.lseek(fd, position, SEEK_SET);
    return size;
  }

  public static void limitDescriptors(int most) {
    long[] limits = new long[2];
    C.getrlimit(RLIMIT_NOFILE, limits);
    limits[0] = Math.min(limits[0], most);
    C.setrlimit(RLIMIT_NOFILE, limits);
  }
}
