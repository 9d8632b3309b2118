package dev.droidproof.host.boot;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.security.CodeSigner;
import java.security.CodeSource;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** Reads class files from this level's framework, and failing that from the jars of the class path. */
final class Jars {

  record Found(byte[] bytes, CodeSource source) {}

  private record Jar(ZipFile zip, CodeSource source) {}

  private final List<Jar> jars = new ArrayList<>();

  Jars(Path framework) {
    open(framework.toFile());
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator)) {
      if (entry.endsWith(".jar")) {
        open(new File(entry));
      }
    }
  }

  /** Null for a class that is in no jar. */
  Found find(String className) throws IOException {
    String path = className.replace('.', '/') + ".class";
    for (Jar jar : jars) {
      ZipEntry entry = jar.zip.getEntry(path);
      if (entry != null) {
        try (InputStream input = jar.zip.getInputStream(entry)) {
          byte[] bytes = new byte[(int) entry.getSize()];
          input.readNBytes(bytes, 0, bytes.length);
          return new Found(bytes, jar.source);
        }
      }
    }
    return null;
  }

  private void open(File file) {
    try {
      jars.add(new Jar(new ZipFile(file), new CodeSource(file.toURI().toURL(), (CodeSigner[]) null)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
