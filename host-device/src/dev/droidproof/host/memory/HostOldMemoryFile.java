package dev.droidproof.host.memory;

import static dev.droidproof.host.os.Posix.C;

import android.os.MemoryFile;
import android.system.ErrnoException;
import android.system.OsConstants;
import com.sun.jna.Pointer;
import dev.droidproof.host.os.Posix;
import java.io.FileDescriptor;
import java.io.IOException;
import org.robolectric.annotation.Implementation;
import org.robolectric.annotation.Implements;

/** The native methods that MemoryFile had before there was a SharedMemory, on a region that is never purged. */
@Implements(value = MemoryFile.class, maxSdk = 26)
public class HostOldMemoryFile {

  @Implementation
  protected static FileDescriptor native_open(String name, int length) throws IOException {
    try {
      return Regions.create(name, length);
    } catch (ErrnoException e) {
      throw new IOException("ashmem_create_region failed", e);
    }
  }

  @Implementation
  protected static long native_mmap(FileDescriptor region, int length, int protection) throws IOException {
    long address = C.mmap(0, length, protection, OsConstants.MAP_SHARED, Posix.number(region), 0);
    if (address == -1) {
      throw new IOException("mmap failed");
    }
    return address;
  }

  @Implementation
  protected static void native_munmap(long address, int length) throws IOException {
    if (C.munmap(address, length) == -1) {
      throw new IOException("munmap failed");
    }
  }

  @Implementation
  protected static void native_close(FileDescriptor region) {
    int number = Posix.number(region);
    Posix.setNumber(region, -1);
    C.close(number);
  }

  @Implementation
  protected static int native_read(
    FileDescriptor fd,
    long address,
    byte[] into,
    int from,
    int to,
    int count,
    boolean pin
  ) {
    new Pointer(address).read(from, into, to, count);
    return count;
  }

  @Implementation
  protected static void native_write(
    FileDescriptor fd,
    long address,
    byte[] bytes,
    int from,
    int to,
    int count,
    boolean pin
  ) {
    new Pointer(address).write(to, bytes, from, count);
  }

  @Implementation
  protected static void native_pin(FileDescriptor region, boolean pin) throws IOException {
    HostMemoryFile.native_pin(region, pin);
  }

  @Implementation
  protected static int native_get_size(FileDescriptor region) throws IOException {
    return HostMemoryFile.native_get_size(region);
  }
}
