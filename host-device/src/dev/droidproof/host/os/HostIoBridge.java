package dev.droidproof.host.os;

import android.system.ErrnoException;
import android.system.Os;
import java.io.FileDescriptor;
import java.io.IOException;
import java.util.Objects;
import libcore.io.IoBridge;
import org.robolectric.annotation.Implementation;
import org.robolectric.annotation.Implements;

/** Up to API 28 AOSP's read checks its range with a method of libcore's Arrays, which the JVM's lacks. */
@Implements(IoBridge.class)
public class HostIoBridge {

  @Implementation(maxSdk = 28)
  protected static int read(FileDescriptor fd, byte[] bytes, int start, int count) throws IOException {
    Objects.checkFromIndexSize(start, count, bytes.length);
    try {
      int length = Os.read(fd, bytes, start, count);
      return length == 0 && count > 0 ? -1 : length;
    } catch (ErrnoException e) {
      throw new IOException(e.getMessage(), e);
    }
  }
}
