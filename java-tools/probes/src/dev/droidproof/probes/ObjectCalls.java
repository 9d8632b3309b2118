package dev.droidproof.probes;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * From JDK 18 javac calls Object's methods through an interface, which older ART cannot link. d8 turns them back into
 * calls on Object. dx does not, so this does.
 */
final class ObjectCalls extends ClassVisitor {

  private static final Set<String> OF_OBJECT = Set.of(
    "equals(Ljava/lang/Object;)Z",
    "getClass()Ljava/lang/Class;",
    "hashCode()I",
    "notify()V",
    "notifyAll()V",
    "toString()Ljava/lang/String;",
    "wait()V",
    "wait(J)V",
    "wait(JI)V"
  );

  private ObjectCalls(ClassVisitor next) {
    super(Opcodes.ASM9, next);
  }

  /** Returns the class's binary name. */
  static String rewrite(Path classFile) throws IOException {
    ClassReader reader = new ClassReader(Files.readAllBytes(classFile));
    ClassWriter writer = new ClassWriter(0);
    reader.accept(new ObjectCalls(writer), 0);
    Files.write(classFile, writer.toByteArray());
    return reader.getClassName().replace('/', '.');
  }

  @Override
  public MethodVisitor visitMethod(int access, String method, String form, String generics, String[] thrown) {
    return new MethodVisitor(Opcodes.ASM9, super.visitMethod(access, method, form, generics, thrown)) {
      @Override
      public void visitMethodInsn(int opcode, String owner, String name, String descriptor, boolean isInterface) {
        if (opcode == Opcodes.INVOKEINTERFACE && OF_OBJECT.contains(name + descriptor)) {
          super.visitMethodInsn(Opcodes.INVOKEVIRTUAL, "java/lang/Object", name, descriptor, false);
        } else {
          super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
        }
      }
    };
  }
}
