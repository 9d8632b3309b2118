package dev.droidproof.host.hiddenapi;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.tree.ClassNode;

/** Takes a framework jar and an output. Keeps the classes and members that the SDK index on the class path lists. */
public final class PublicJar {

  private PublicJar() {}

  public static void main(String[] args) throws IOException {
    try (
      ZipFile framework = new ZipFile(args[0]);
      ZipOutputStream jar = new ZipOutputStream(Files.newOutputStream(Path.of(args[1])))
    ) {
      for (ZipEntry entry : Collections.list(framework.entries())) {
        if (entry.getName().endsWith(".class") && isPublic(entry.getName().replace(".class", ""))) {
          jar.putNextEntry(new ZipEntry(entry.getName()));
          jar.write(publicPart(framework.getInputStream(entry).readAllBytes()));
        }
      }
    }
  }

  private static byte[] publicPart(byte[] bytes) {
    ClassNode type = new ClassNode();
    new ClassReader(bytes).accept(type, ClassReader.SKIP_CODE);
    SdkIndex.SdkClass listed = SdkIndex.find(type.name).orElseThrow();
    type.superName = type.superName == null || isPublic(type.superName) ? type.superName : "java/lang/Object";
    type.interfaces.removeIf(name -> !isPublic(name));
    type.innerClasses.removeIf(inner -> !isPublic(inner.name));
    type.fields.removeIf(field -> !listed.declares(new MemberRef(field.name, field.desc)));
    type.methods.removeIf(method -> !listed.declares(new MemberRef(method.name, method.desc)));
    ClassWriter writer = new ClassWriter(0);
    type.accept(writer);
    return writer.toByteArray();
  }

  private static boolean isPublic(String className) {
    return SdkIndex.find(className).isPresent();
  }
}
