package dev.droidproof.host.os;

import static dev.droidproof.host.os.Posix.C;

import android.system.ErrnoException;
import android.system.OsConstants;
import android.system.StructStat;
import dev.droidproof.host.process.Fault;
import java.io.FileDescriptor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import libcore.io.Linux;
import org.robolectric.annotation.Implementation;
import org.robolectric.annotation.Implements;
import org.robolectric.shadows.ShadowLinux;

/** The system calls behind android.system.Os, made on the machine's own kernel. */
@Implements(Linux.class)
public class HostLinux extends ShadowLinux {

  /** Read-only, write-only and read-write have the same values on every system; the other flags do not. */
  private static final int ACCESS_MODE = 3;

  @Implementation
  @Override
  protected FileDescriptor open(String path, int flags, int mode) throws ErrnoException {
    if (!DeviceFiles.contains(path)) {
      throw new ErrnoException("open", OsConstants.ENOENT);
    }
    return Posix.descriptor("open", C.open(path, Posix.IS_LINUX ? flags : flags & ACCESS_MODE, mode));
  }

  @Implementation
  protected void close(FileDescriptor fd) throws ErrnoException {
    int number = Posix.number(fd);
    Posix.setNumber(fd, -1);
    Posix.check("close", C.close(number));
  }

  @Implementation
  protected FileDescriptor dup(FileDescriptor fd) throws ErrnoException {
    return Posix.descriptor("dup", C.dup(Posix.number(fd)));
  }

  @Implementation
  protected int fcntlInt(FileDescriptor fd, int command, int argument) throws ErrnoException {
    boolean duplicates = command == OsConstants.F_DUPFD || command == OsConstants.F_DUPFD_CLOEXEC;
    int number = Posix.number(fd);
    return (int) Posix.check("fcntl", duplicates ? C.dup(number) : C.fcntl(number, command, argument));
  }

  @Implementation
  protected FileDescriptor[] pipe2(int flags) throws ErrnoException {
    int[] ends = new int[2];
    Posix.check("pipe2", C.pipe(ends));
    return new FileDescriptor[] { Posix.descriptor("pipe2", ends[0]), Posix.descriptor("pipe2", ends[1]) };
  }

  @Implementation
  protected long lseek(FileDescriptor fd, long offset, int whence) throws ErrnoException {
    return Posix.check("lseek", C.lseek(Posix.number(fd), offset, whence));
  }

  @Implementation
  protected int read(FileDescriptor fd, byte[] bytes, int start, int count) throws ErrnoException {
    byte[] read = new byte[count];
    int length = (int) Posix.check("read", C.read(Posix.number(fd), read, count));
    System.arraycopy(read, 0, bytes, start, length);
    return length;
  }

  @Implementation
  @Override
  protected int pread(FileDescriptor fd, byte[] bytes, int start, int count, long offset) throws ErrnoException {
    byte[] read = new byte[count];
    int length = (int) Posix.check("pread", C.pread(Posix.number(fd), read, count, offset));
    System.arraycopy(read, 0, bytes, start, length);
    return length;
  }

  @Implementation
  @Override
  protected StructStat fstat(FileDescriptor fd) throws ErrnoException {
    long size = Posix.sizeOf(Posix.number(fd));
    int type = C.lseek(Posix.number(fd), 0, OsConstants.SEEK_CUR) == -1 ? OsConstants.S_IFIFO : OsConstants.S_IFREG;
    return new StructStat(0, 0, type, 1, 0, 0, 0, size, 0, 0, 0, 0, 0);
  }

  @Implementation
  protected int write(FileDescriptor fd, byte[] bytes, int start, int count) throws ErrnoException {
    return (int) Posix.check(
      "write",
      C.write(Posix.number(fd), Arrays.copyOfRange(bytes, start, start + count), count)
    );
  }

  @Implementation(minSdk = 30)
  @Override
  protected FileDescriptor memfd_create(String name, int flags) throws ErrnoException {
    return Posix.descriptor("memfd_create", C.memfd_create(name, flags));
  }

  @Implementation
  protected long mmap(long address, long length, int protection, int flags, FileDescriptor fd, long offset)
    throws ErrnoException {
    int sharing = Fault.COPY_ON_MAP.isInjected() ? OsConstants.MAP_PRIVATE : flags;
    return Posix.check("mmap", C.mmap(address, length, protection, sharing, Posix.number(fd), offset));
  }

  @Implementation
  protected void munmap(long address, long length) throws ErrnoException {
    Posix.check("munmap", C.munmap(address, length));
  }

  @Implementation
  protected String readlink(String path) throws ErrnoException {
    try {
      return Files.readSymbolicLink(Path.of(path)).toString();
    } catch (IOException e) {
      throw new ErrnoException("readlink", OsConstants.ENOENT, e);
    }
  }

  @Implementation
  protected long sysconf(int name) {
    return name == OsConstants._SC_PAGESIZE || name == OsConstants._SC_PAGE_SIZE ? C.getpagesize() : -1;
  }

  @Implementation
  protected String strerror(int errno) {
    return C.strerror(errno);
  }
}
