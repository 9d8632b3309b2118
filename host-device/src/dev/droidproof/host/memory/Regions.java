package dev.droidproof.host.memory;

import static dev.droidproof.host.os.Posix.C;

import android.os.Process;
import android.system.ErrnoException;
import android.system.OsConstants;
import android.util.Log;
import dev.droidproof.host.Settings;
import dev.droidproof.host.os.Posix;
import dev.droidproof.host.process.Fault;
import java.io.FileDescriptor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Shared memory as libcutils provides it when sys.use_memfd is set. Without memfd, an unlinked file with no seals. */
final class Regions {

  private static final int CLOSE_ON_EXEC_AND_SEALABLE = 3;
  private static final int ABORTED = 134;
  private static final int GET_DESCRIPTOR_FLAGS = 1;
  private static final int ADD_SEALS = 1033;
  private static final int GET_SEALS = 1034;
  private static final int NO_MORE_SEALS = 0x1;
  private static final int FIXED_SIZE = 0x2 | 0x4;
  private static final int NO_NEW_WRITERS = 0x10;

  /** A security patch brought this to API 30 to 34, and API 36 dropped it. */
  private static final boolean SEALS_ONLY_ONCE = Settings.API_LEVEL >= 30 && Settings.API_LEVEL <= 35;
  /** The first release with memfd does not look at the seals when asked for writing. */
  private static final boolean ALWAYS_GRANTS_WRITING = Settings.API_LEVEL == 29;
  /** From API 29 to 36, a device that uses memfd takes any descriptor but ashmem's for one, even a closed one. */
  private static final boolean TRUSTS_DESCRIPTORS = Settings.API_LEVEL >= 29 && Settings.API_LEVEL <= 36;

  private Regions() {}

  static FileDescriptor create(String name, int size) throws ErrnoException {
    int fd = Posix.IS_LINUX ? C.memfd_create(name == null ? "none" : name, CLOSE_ON_EXEC_AND_SEALABLE) : unlinkedFile();
    FileDescriptor region = Posix.descriptor("SharedMemory_create", fd);
    C.ftruncate(fd, size);
    if (Posix.IS_LINUX) {
      C.fcntl(fd, ADD_SEALS, FIXED_SIZE);
    }
    if (Fault.LEAK_DESCRIPTORS.isInjected()) {
      C.dup(fd);
    }
    return region;
  }

  /** Returns 0 or an errno. A seal can take away writing and nothing else. */
  static int protect(int fd, int protection) {
    if (Fault.IGNORE_SET_PROTECT.isInjected()) {
      return 0;
    }
    if (!Posix.IS_LINUX) {
      return OsConstants.ENOSYS;
    }
    try {
      boolean sealed = (Posix.check("fcntl", C.fcntl(fd, GET_SEALS)) & NO_NEW_WRITERS) != 0;
      if ((protection & OsConstants.PROT_WRITE) != 0) {
        return sealed && !ALWAYS_GRANTS_WRITING ? OsConstants.EINVAL : 0;
      }
      Posix.check("fcntl", C.fcntl(fd, ADD_SEALS, NO_NEW_WRITERS | (SEALS_ONLY_ONCE ? NO_MORE_SEALS : 0)));
      return 0;
    } catch (ErrnoException e) {
      return e.errno;
    }
  }

  static int sizeOf(int fd) throws ErrnoException {
    requireRegion(fd);
    return (int) Posix.sizeOf(fd);
  }

  /** Pins or unpins. A memfd is never purged, so all that can happen is that the descriptor is refused. */
  static void pin(int fd) throws ErrnoException {
    requireRegion(fd);
  }

  static boolean isRegion(int fd) {
    if (TRUSTS_DESCRIPTORS) {
      return true;
    }
    if (!Posix.IS_LINUX) {
      return C.fcntl(fd, GET_DESCRIPTOR_FLAGS) != -1;
    }
    int seals = C.fcntl(fd, GET_SEALS);
    return seals != -1 && (seals & FIXED_SIZE) == FIXED_SIZE;
  }

  /** Given another file, libcutils aborts. From API 29 it first tries ashmem's ioctl, which SELinux denies. */
  private static void requireRegion(int fd) throws ErrnoException {
    if (isRegion(fd)) {
      return;
    }
    Posix.check("ioctl", C.fcntl(fd, GET_DESCRIPTOR_FLAGS));
    if (Settings.API_LEVEL < 29) {
      Log.println(Log.ASSERT, "libc", "Fatal signal 6 (SIGABRT) in pid " + Process.myPid() + ": illegal fd=" + fd);
      Runtime.getRuntime().halt(ABORTED);
    }
    throw new ErrnoException("ioctl", OsConstants.EACCES);
  }

  private static int unlinkedFile() throws ErrnoException {
    try {
      Path file = Files.createTempFile("region", null);
      int fd = C.open(file.toString(), Posix.READ_WRITE);
      Files.delete(file);
      return fd;
    } catch (IOException e) {
      throw new ErrnoException("SharedMemory_create", OsConstants.EMFILE, e);
    }
  }
}
