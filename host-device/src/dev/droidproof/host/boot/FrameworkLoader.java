package dev.droidproof.host.boot;

import dev.droidproof.host.Settings;
import dev.droidproof.host.hiddenapi.Policy;
import java.io.IOException;
import java.net.URL;
import java.util.Set;
import java.util.function.Consumer;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.GeneratorAdapter;
import org.objectweb.asm.commons.Method;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.InsnList;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TypeInsnNode;
import org.robolectric.internal.AndroidSandbox;
import org.robolectric.internal.bytecode.ClassDetails;
import org.robolectric.internal.bytecode.ClassInstrumentor;
import org.robolectric.internal.bytecode.InstrumentationConfiguration;
import org.robolectric.pluginapi.Sdk;

/**
 * Loads the framework with three changes. Its methods are linked by CallSites. SharedMemory uses Android's own
 * DirectByteBuffer, which a JVM cannot load, so its three uses of that class go to MappedBuffers; all of its checks
 * still run as AOSP wrote them. And below API 28 an ImageReader's image gets two fields, without which the native
 * library aborts.
 */
final class FrameworkLoader extends AndroidSandbox.SdkSandboxClassLoader {

  private static final String DIRECT_BUFFER = "java/nio/DirectByteBuffer";
  private static final String REPLACEMENT = "dev/droidproof/host/memory/MappedBuffers";

  private final InstrumentationConfiguration config;
  private final Jars jars;
  private final ClassLoader app = new AppLoader(this, this::isBorrowed);

  FrameworkLoader(InstrumentationConfiguration config, Sdk sdk) {
    super(config, sdk, new ClassInstrumentor());
    this.config = config;
    this.jars = new Jars(sdk.getJarPath());
  }

  @Override
  public Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    if (Policy.isApps(name.replace('.', '/'))) {
      return app.loadClass(name);
    }
    if (!config.shouldAcquire(name)) {
      return super.loadClass(name, resolve);
    }
    synchronized (getClassLoadingLock(name)) {
      Class<?> loaded = findLoadedClass(name);
      try {
        return loaded != null ? loaded : loadFromJar(name, resolve);
      } catch (IOException e) {
        throw new ClassNotFoundException(name, e);
      }
    }
  }

  /** Whether it would come from the newest level's jar, for want of a copy in this level's. */
  private boolean isBorrowed(String path) {
    URL found = ClassLoader.getSystemResource(path + ".class");
    return found != null && found.getPath().contains("/android-all-") && getResourceUrl(path + ".class") == null;
  }

  private Class<?> loadFromJar(String name, boolean resolve) throws IOException, ClassNotFoundException {
    Jars.Found found = jars.find(name);
    if (found == null || config.shouldInstrument(new ClassDetails(found.bytes()))) {
      return super.loadClass(name, resolve);
    }
    Consumer<ClassNode> change = changeFor(name);
    if (change == null) {
      // The JVM lists a class for its archive only if it is told which file the class is from.
      return defineClass(name, found.bytes(), 0, found.bytes().length, found.source());
    }
    ClassNode type = new ClassNode();
    new ClassReader(found.bytes()).accept(type, 0);
    change.accept(type);
    ClassWriter writer = new ClassWriter(0);
    type.accept(writer);
    byte[] changed = writer.toByteArray();
    return defineClass(name, changed, 0, changed.length);
  }

  private static Consumer<ClassNode> changeFor(String name) {
    return switch (name) {
      case "android.os.SharedMemory" -> Settings.API_LEVEL >= 27 ? FrameworkLoader::redirectBuffers : null;
      case "android.media.ImageReader$SurfaceImage" -> Settings.API_LEVEL < 28 ? FrameworkLoader::addImageFields : null;
      case "org.robolectric.internal.bytecode.InvokeDynamicSupport" -> FrameworkLoader::redirectLinking;
      default -> null;
    };
  }

  private static void redirectLinking(ClassNode type) {
    for (MethodNode method : type.methods) {
      if (Set.of("bootstrap", "bootstrapInit", "bootstrapStatic").contains(method.name)) {
        method.instructions.clear();
        method.localVariables = null;
        GeneratorAdapter code = new GeneratorAdapter(method, method.access, method.name, method.desc);
        code.loadArgs();
        code.invokeStatic(Type.getType(CallSites.class), new Method(method.name, method.desc));
        code.returnValue();
        method.maxStack = method.maxLocals;
      }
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
