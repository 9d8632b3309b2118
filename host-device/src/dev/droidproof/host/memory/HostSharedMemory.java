package dev.droidproof.host.memory;

import android.os.SharedMemory;
import android.system.ErrnoException;
import dev.droidproof.host.os.Posix;
import java.io.FileDescriptor;
import org.robolectric.annotation.Implementation;
import org.robolectric.annotation.Implements;

/** SharedMemory's three native methods. Everything else in that class is AOSP's. */
@Implements(value = SharedMemory.class, minSdk = 27)
public class HostSharedMemory {

  @Implementation
  protected static FileDescriptor nCreate(String name, int size) throws ErrnoException {
    return Regions.create(name, size);
  }

  @Implementation
  protected static int nGetSize(FileDescriptor region) {
    try {
      int fd = Posix.number(region);
      return Regions.isRegion(fd) ? Regions.sizeOf(fd) : -1;
    } catch (ErrnoException e) {
      return -1;
    }
  }

  @Implementation
  protected static int nSetProt(FileDescriptor region, int protection) {
    return Regions.protect(Posix.number(region), protection);
  }
}
