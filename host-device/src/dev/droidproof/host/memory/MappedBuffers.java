package dev.droidproof.host.memory;

import com.google.common.collect.MapMaker;
import java.io.FileDescriptor;
import java.lang.ref.Cleaner;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Stands in for Android's DirectByteBuffer; FrameworkLoader sends SharedMemory's calls here. A buffer belongs to an
 * arena, so that after unmapping the JVM refuses access to it, as Android does, where a bare pointer would crash.
 */
public final class MappedBuffers {

  private static final Cleaner CLEANER = Cleaner.create();
  /** Weak keys are compared by identity, which a ByteBuffer's equals is not. */
  private static final Map<ByteBuffer, Cleaner.Cleanable> UNMAPPERS = new MapMaker().weakKeys().makeMap();

  private MappedBuffers() {}

  public static ByteBuffer wrap(int length, long address, FileDescriptor region, Runnable unmapper, boolean readOnly)
    throws ReflectiveOperationException {
    // By reflection, as java.lang.foreign is still a preview in JDK 21, which Android Studio ships.
    Class<?> arenaType = Class.forName("java.lang.foreign.Arena");
    Class<?> segmentType = Class.forName("java.lang.foreign.MemorySegment");
    AutoCloseable arena = (AutoCloseable) arenaType.getMethod("ofShared").invoke(null);
    Object pointer = segmentType.getMethod("ofAddress", long.class).invoke(null, address);
    Consumer<Object> onClose = unused -> unmapper.run();
    Object segment = segmentType
      .getMethod("reinterpret", long.class, arenaType, Consumer.class)
      .invoke(pointer, length, arena, onClose);
    if (readOnly) {
      segment = segmentType.getMethod("asReadOnly").invoke(segment);
    }
    ByteBuffer buffer = (ByteBuffer) segmentType.getMethod("asByteBuffer").invoke(segment);
    UNMAPPERS.put(buffer, CLEANER.register(buffer, () -> close(arena)));
    return buffer;
  }

  public static boolean isDirect(ByteBuffer buffer) {
    return buffer != null && buffer.isDirect();
  }

  /** A direct buffer that is not a mapping is left alone: the JVM has no safe way to take it away. */
  public static void free(ByteBuffer buffer) {
    Cleaner.Cleanable unmapper = UNMAPPERS.remove(buffer);
    if (unmapper != null) {
      unmapper.clean();
    }
  }

  private static void close(AutoCloseable arena) {
    try {
      arena.close();
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }
}
