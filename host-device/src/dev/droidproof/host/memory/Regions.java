package dev.droidproof.host.memory;

import static dev.droidproof.host.os.Posix.C;

import android.system.ErrnoException;
import android.system.OsConstants;
import dev.droidproof.host.os.Posix;
import dev.droidproof.host.process.Fault;
import java.io.FileDescriptor;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Shared memory as libcutils provides it when sys.use_memfd is set. Without memfd, an unlinked file with no seals. */
final class Regions {

  private static final int CLOSE_ON_EXEC_AND_SEALABLE = 3;
  private static final int ADD_SEALS = 1033;
  private static final int GET_SEALS = 1034;
  private static final int NO_MORE_SEALS = 0x1;
  private static final int FIXED_SIZE = 0x2 | 0x4;
  private static final int NO_NEW_WRITERS = 0x10;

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

  /** Returns 0 or an errno. A seal can take away writing and nothing else, and only once. */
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
        return sealed ? OsConstants.EINVAL : 0;
      }
      Posix.check("fcntl", C.fcntl(fd, ADD_SEALS, NO_NEW_WRITERS | NO_MORE_SEALS));
      return 0;
    } catch (ErrnoException e) {
      return e.errno;
    }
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
