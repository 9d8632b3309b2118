package dev.droidproof.host.binder;

import static dev.droidproof.host.os.Posix.C;

import android.os.Parcel;
import android.os.Process;
import android.system.ErrnoException;
import dev.droidproof.host.os.Posix;
import java.io.FileDescriptor;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.robolectric.annotation.Implementation;
import org.robolectric.annotation.Implements;
import org.robolectric.shadows.ShadowParcel;

/**
 * Gives parcels Binder's rules for descriptors: a parcel holds its own duplicate until it is recycled, and each reader
 * gets another. A reader in a second process opens the writer's through /proc.
 */
@Implements(Parcel.class)
public class HostParcel extends ShadowParcel {

  private static final Map<Long, List<Integer>> OWNED = new ConcurrentHashMap<>();

  @Implementation
  protected static long nativeWriteFileDescriptor(long parcel, FileDescriptor descriptor) {
    int duplicate = C.dup(Posix.number(descriptor));
    if (duplicate == -1) {
      throw new RuntimeException("Bad file descriptor");
    }
    OWNED.computeIfAbsent(parcel, unused -> new ArrayList<>()).add(duplicate);
    nativeWriteInt(parcel, Process.myPid());
    nativeWriteInt(parcel, duplicate);
    return nativeDataPosition(parcel);
  }

  @Implementation
  protected static FileDescriptor nativeReadFileDescriptor(long parcel) {
    int writer = nativeReadInt(parcel);
    int number = nativeReadInt(parcel);
    if (writer == 0) {
      return null;
    }
    try {
      boolean local = writer == Process.myPid();
      return Posix.descriptor(
        "dup",
        local ? C.dup(number) : C.open("/proc/" + writer + "/fd/" + number, Posix.READ_WRITE)
      );
    } catch (ErrnoException e) {
      return null;
    }
  }

  @Implementation
  protected static void nativeFreeBuffer(long parcel) {
    closeOwned(parcel);
    ShadowParcel.nativeFreeBuffer(parcel);
  }

  @Implementation
  protected static void nativeDestroy(long parcel) {
    closeOwned(parcel);
    ShadowParcel.nativeDestroy(parcel);
  }

  private static void closeOwned(long parcel) {
    List<Integer> owned = OWNED.remove(parcel);
    if (owned != null) {
      owned.forEach(C::close);
    }
  }
}
