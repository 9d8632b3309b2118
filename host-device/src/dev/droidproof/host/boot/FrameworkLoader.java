package dev.droidproof.host.boot;

import dev.droidproof.host.Settings;
import dev.droidproof.host.hiddenapi.Policy;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.util.function.Consumer;
import java.util.zip.ZipFile;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TypeInsnNode;
import org.robolectric.internal.AndroidSandbox;
import org.robolectric.internal.bytecode.ClassInstrumentor;
import org.robolectric.internal.bytecode.InstrumentationConfiguration;
import org.robolectric.pluginapi.Sdk;

/**
 * Loads the framework with two changes. SharedMemory uses Android's own DirectByteBuffer, which a JVM cannot load, so
 * its three uses of that class go to MappedBuffers; all of its checks still run as AOSP wrote them. And below API 28
 * an ImageReader's image gets two fields, without which the native library aborts.
 */
final class FrameworkLoader extends AndroidSandbox.SdkSandboxClassLoader {

  private static final String DIRECT_BUFFER = "java/nio/DirectByteBuffer";
  private static final String REPLACEMENT = "dev/droidproof/host/memory/MappedBuffers";

  private final Sdk sdk;
  private final ClassLoader app = new AppLoader(this, this::isBorrowed);

  FrameworkLoader(InstrumentationConfiguration config, Sdk sdk) {
    super(config, sdk, new ClassInstrumentor());
    this.sdk = sdk;
  }

  @Override
  public Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    if (Policy.isApps(name.replace('.', '/'))) {
      return app.loadClass(name);
    }
    if (Settings.API_LEVEL >= 27 && "android.os.SharedMemory".equals(name)) {
      return loadChanged(name, FrameworkLoader::redirectBuffers);
    }
    if (Settings.API_LEVEL < 28 && "android.media.ImageReader$SurfaceImage".equals(name)) {
      return loadChanged(name, FrameworkLoader::addImageFields);
    }
    return super.loadClass(name, resolve);
  }

  /** Whether it would come from the newest level's jar, for want of a copy in this level's. */
  private boolean isBorrowed(String path) {
    URL found = ClassLoader.getSystemResource(path + ".class");
    return found != null && found.getPath().contains("/android-all-") && getResourceUrl(path + ".class") == null;
  }

  private Class<?> loadChanged(String name, Consumer<ClassNode> change) throws ClassNotFoundException {
    synchronized (getClassLoadingLock(name)) {
      Class<?> loaded = findLoadedClass(name);
      if (loaded != null) {
        return loaded;
      }
      try {
        ClassNode type = new ClassNode();
        new ClassReader(read(name.replace('.', '/'))).accept(type, 0);
        change.accept(type);
        ClassWriter writer = new ClassWriter(0);
        type.accept(writer);
        byte[] changed = writer.toByteArray();
        return defineClass(name, changed, 0, changed.length);
      } catch (IOException e) {
        throw new ClassNotFoundException(name, e);
      }
    }
  }

  private byte[] read(String path) throws IOException {
    try (
      ZipFile jar = new ZipFile(sdk.getJarPath().toFile());
      InputStream bytes = jar.getInputStream(jar.getEntry(path + ".class"))
    ) {
      return bytes.readAllBytes();
    }
  }

  private static void addImageFields(ClassNode type) {
    type.visitField(Opcodes.ACC_PRIVATE, "mTransform", "I", null, null);
    type.visitField(Opcodes.ACC_PRIVATE, "mScalingMode", "I", null, null);
  }

  private static void redirectBuffers(ClassNode type) {
    for (MethodNode method : type.methods) {
      for (AbstractInsnNode instruction : method.instructions.toArray()) {
        redirect(method.instructions, instruction);
      }
    }
  }

  private static void redirect(InsnList code, AbstractInsnNode instruction) {
    if (instruction instanceof TypeInsnNode use && DIRECT_BUFFER.equals(use.desc)) {
      if (use.getOpcode() == Opcodes.NEW) {
        code.remove(use.getNext());
        code.remove(use);
      } else {
        code.set(use, call("isDirect", "(Ljava/nio/ByteBuffer;)Z"));
      }
    } else if (instruction instanceof MethodInsnNode constructor && DIRECT_BUFFER.equals(constructor.owner)) {
      code.set(constructor, call("wrap", constructor.desc.replace(")V", ")Ljava/nio/ByteBuffer;")));
    } else if (
      instruction instanceof InvokeDynamicInsnNode intercepted && "freeDirectBuffer".equals(intercepted.name)
    ) {
      code.set(intercepted, call("free", intercepted.desc));
    }
  }

  private static MethodInsnNode call(String name, String descriptor) {
    return new MethodInsnNode(Opcodes.INVOKESTATIC, REPLACEMENT, name, descriptor, false);
  }
}
