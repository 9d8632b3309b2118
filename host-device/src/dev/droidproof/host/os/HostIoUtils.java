package dev.droidproof.host.os;

import java.io.FileDescriptor;
import libcore.io.IoUtils;
import org.robolectric.annotation.Implementation;
import org.robolectric.annotation.Implements;
import org.robolectric.shadows.ShadowIoUtils;

/** Leaves out Android's tracking of who owns a descriptor, which the JVM's FileDescriptor has no field for. */
@Implements(IoUtils.class)
public class HostIoUtils extends ShadowIoUtils {

  @Implementation(minSdk = 29)
  protected static int acquireRawFd(FileDescriptor descriptor) {
    int number = Posix.number(descriptor);
    Posix.setNumber(descriptor, -1);
    return number;
  }
}
