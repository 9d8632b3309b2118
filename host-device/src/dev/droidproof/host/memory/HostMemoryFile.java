package dev.droidproof.host.memory;

import android.os.MemoryFile;
import android.system.ErrnoException;
import dev.droidproof.host.os.Posix;
import java.io.FileDescriptor;
import java.io.IOException;
import org.robolectric.annotation.Implementation;
import org.robolectric.annotation.Implements;

/** MemoryFile's two native methods. Everything else in that class is AOSP's. */
@Implements(value = MemoryFile.class, minSdk = 27)
public class HostMemoryFile {

  /** Whether the region had been purged. */
  @Implementation
  protected static boolean native_pin(FileDescriptor region, boolean pin) throws IOException {
    try {
      Regions.pin(Posix.number(region));
      return false;
    } catch (ErrnoException e) {
      throw new IOException();
    }
  }

  @Implementation
  protected static int native_get_size(FileDescriptor region) throws IOException {
    try {
      return Regions.sizeOf(Posix.number(region));
    } catch (ErrnoException e) {
      throw new IOException(Posix.C.strerror(e.errno));
    }
  }
}
