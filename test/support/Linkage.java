import dev.droidproof.host.boot.Shadows;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.zip.ZipFile;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.commons.AnalyzerAdapter;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.AnnotationNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TypeInsnNode;

/**
 * Takes a folder of classes, and then pairs of a level and its jar. Prints each member of the framework that the
 * classes call, shadow or reflect on, and that a level for which they are meant lacks.
 */
public final class Linkage {

  private final int level;
  private final ZipFile jar;
  private final Map<String, Optional<ClassNode>> framework = new HashMap<>();
  private final TreeSet<String> missing = new TreeSet<>();
  private String user;

  private Linkage(int level, ZipFile jar) {
    this.level = level;
    this.jar = jar;
  }

  public static void main(String[] args) throws IOException {
    List<ClassNode> classes = new ArrayList<>();
    for (Path file : Files.walk(Path.of(args[0])).filter(Files::isRegularFile).toList()) {
      classes.add(parse(Files.readAllBytes(file), ClassReader.EXPAND_FRAMES));
    }
    for (int i = 1; i < args.length; i += 2) {
      Linkage linkage = new Linkage(Integer.parseInt(args[i]), new ZipFile(args[i + 1]));
      for (ClassNode type : classes) {
        linkage.check(type);
      }
      linkage.missing.forEach(System.out::println);
    }
  }

  private void check(ClassNode type) {
    if (!isMeant(type.visibleAnnotations)) {
      return;
    }
    user = type.name.substring(type.name.lastIndexOf('/') + 1);
    for (MethodNode method : type.methods) {
      MethodNode source = enclosing(type, method);
      if (isMeant(source.visibleAnnotations) && isMeant(source.invisibleAnnotations)) {
        method.instructions.forEach(this::checkLink);
        method.accept(new Reflection(type, method));
        Shadows.at(level).forEach((shadowed, shadow) -> {
          if (Type.getInternalName(shadow).equals(type.name) && method.visibleAnnotations != null) {
            checkShadow(shadowed.replace('.', '/'), method);
          }
        });
      }
    }
  }

  private void checkLink(AbstractInsnNode instruction) {
    if (instruction instanceof MethodInsnNode call) {
      require(call.owner, call.name + call.desc);
    } else if (instruction instanceof FieldInsnNode field) {
      require(field.owner, field.name + ":" + field.desc);
    } else if (instruction instanceof TypeInsnNode use) {
      require(use.desc, "");
    } else if (
      instruction instanceof InvokeDynamicInsnNode lambda &&
      lambda.bsmArgs.length > 1 &&
      lambda.bsmArgs[1] instanceof Handle target
    ) {
      require(target.getOwner(), target.getName() + target.getDesc());
    }
  }

  /** Robolectric ignores a shadow's method that matches none, and pays no heed to what either returns. */
  private void checkShadow(String shadowed, MethodNode method) {
    Object name = valueOf(method.visibleAnnotations, "methodName", method.name);
    StringBuilder signature = new StringBuilder(name + "(");
    Type[] parameters = Type.getArgumentTypes(method.desc);
    for (int i = 0; i < parameters.length; i++) {
      List<AnnotationNode> marks =
        method.visibleParameterAnnotations == null ? null : method.visibleParameterAnnotations[i];
      signature.append(
        valueOf(marks, "value", null) instanceof String named ? "L" + named.replace('.', '/') + ";" : parameters[i]
      );
    }
    require(shadowed, signature + ")");
  }

  /** Robolectric's helpers take an object or a class, and straight after it a member's name. */
  private final class Reflection extends AnalyzerAdapter {

    private final TreeMap<Integer, String[]> namesByDepth = new TreeMap<>();
    private String lastClass;

    Reflection(ClassNode type, MethodNode method) {
      super(Opcodes.ASM9, type.name, method.access, method.name, method.desc, null);
    }

    @Override
    public void visitLdcInsn(Object constant) {
      if (constant instanceof Type type) {
        lastClass = type.getInternalName();
      } else if (constant instanceof String name && !stack.isEmpty() && stack.getLast() instanceof String owner) {
        namesByDepth.put(stack.size(), new String[] { "java/lang/Class".equals(owner) ? "" + lastClass : owner, name });
      }
      super.visitLdcInsn(constant);
    }

    @Override
    public void visitMethodInsn(int opcode, String owner, String name, String descriptor, boolean isInterface) {
      Map<Integer, String[]> passed = namesByDepth.tailMap(
        stack.size() - (Type.getArgumentsAndReturnSizes(descriptor) >> 2) + 1
      );
      if (owner.matches(".*/(ReflectionHelpers|Shadow)")) {
        passed.values().forEach(use -> require(use[0], use[1] + (name.endsWith("Field") ? ":" : "(")));
      }
      passed.clear();
      super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
    }
  }

  /** `member` is the start of `name(parameters)result` or of `name:type`. */
  private void require(String owner, String member) {
    if (owner.matches("(android|com/android|libcore|dalvik|org/json)/.*") && !declares(owner, member)) {
      missing.add(level + " " + user + " " + owner + "." + member);
    }
  }

  private boolean declares(String owner, String member) {
    ClassNode type = framework.computeIfAbsent(owner, this::read).orElse(null);
    if (type == null) {
      return false;
    }
    return (
      type.methods.stream().anyMatch(method -> (method.name + method.desc).startsWith(member)) ||
      type.fields.stream().anyMatch(field -> (field.name + ":" + field.desc).startsWith(member)) ||
      (!member.startsWith("<init>") &&
        type.superName != null &&
        (declares(type.superName, member) || type.interfaces.stream().anyMatch(each -> declares(each, member))))
    );
  }

  private Optional<ClassNode> read(String name) {
    try {
      if (name.startsWith("java/")) {
        return Optional.of(
          parse(ClassLoader.getSystemResourceAsStream(name + ".class").readAllBytes(), ClassReader.SKIP_CODE)
        );
      }
      var entry = jar.getEntry(name + ".class");
      return entry == null
        ? Optional.empty()
        : Optional.of(parse(jar.getInputStream(entry).readAllBytes(), ClassReader.SKIP_CODE));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private boolean isMeant(List<AnnotationNode> marks) {
    int from = (int) valueOf(marks, "minSdk", valueOf(marks, "from", level));
    return level >= from && level <= (int) valueOf(marks, "maxSdk", valueOf(marks, "to", level));
  }

  /** A lambda is meant for the levels of the method that it was written in. */
  private static MethodNode enclosing(ClassNode type, MethodNode method) {
    return type.methods
      .stream()
      .filter(other -> method.name.startsWith("lambda$" + other.name + "$"))
      .findFirst()
      .orElse(method);
  }

  private static Object valueOf(List<AnnotationNode> marks, String name, Object otherwise) {
    for (AnnotationNode mark : marks == null ? List.<AnnotationNode>of() : marks) {
      if (mark.values != null && mark.values.contains(name)) {
        return mark.values.get(mark.values.indexOf(name) + 1);
      }
    }
    return otherwise;
  }

  private static ClassNode parse(byte[] bytes, int flags) {
    ClassNode type = new ClassNode();
    new ClassReader(bytes).accept(type, flags);
    return type;
  }
}
