package dev.droidproof.probes;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.ForwardingJavaFileObject;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.StandardLocation;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassVisitor;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.FieldVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Gives the platform's constants back the `final` that Robolectric has taken from them, in the jar that stands in for
 * android.jar. Without it none could label a `case`, and `VERSION_CODES.S` would be looked up on a device that lacks it.
 */
final class WithConstants extends ForwardingJavaFileManager<JavaFileManager> {

  WithConstants(JavaFileManager files) {
    super(files);
  }

  @Override
  public Iterable<JavaFileObject> list(Location location, String name, Set<JavaFileObject.Kind> kinds, boolean recurse)
    throws IOException {
    boolean isPlatform = location == StandardLocation.CLASS_PATH && name.matches("android(\\..*)?");
    List<JavaFileObject> listed = new ArrayList<>();
    for (JavaFileObject file : super.list(location, name, kinds, recurse)) {
      listed.add(isPlatform && file.getKind() == JavaFileObject.Kind.CLASS ? new Mended(file) : file);
    }
    return listed;
  }

  @Override
  public String inferBinaryName(Location location, JavaFileObject file) {
    return super.inferBinaryName(location, file instanceof Mended mended ? mended.original() : file);
  }

  private static final class Mended extends ForwardingJavaFileObject<JavaFileObject> {

    Mended(JavaFileObject file) {
      super(file);
    }

    JavaFileObject original() {
      return fileObject;
    }

    @Override
    public InputStream openInputStream() throws IOException {
      ClassWriter writer = new ClassWriter(0);
      ClassVisitor mender = new ClassVisitor(Opcodes.ASM9, writer) {
        @Override
        public FieldVisitor visitField(int access, String name, String descriptor, String generics, Object value) {
          return super.visitField(
            value == null ? access : access | Opcodes.ACC_FINAL,
            name,
            descriptor,
            generics,
            value
          );
        }
      };
      try (InputStream bytes = super.openInputStream()) {
        new ClassReader(bytes).accept(mender, ClassReader.SKIP_CODE);
      }
      return new ByteArrayInputStream(writer.toByteArray());
    }
  }
}
