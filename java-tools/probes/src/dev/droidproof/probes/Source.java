package dev.droidproof.probes;

import java.net.URI;
import java.net.URISyntaxException;
import javax.tools.SimpleJavaFileObject;

/** A user's file, already decoded. Its path is only shown. */
final class Source extends SimpleJavaFileObject {

  private final String path;
  private final String text;

  Source(String path, String text) {
    super(uriOf(path), Kind.SOURCE);
    this.path = path;
    this.text = text;
  }

  @Override
  public String getName() {
    return path;
  }

  @Override
  public CharSequence getCharContent(boolean ignoreEncodingErrors) {
    return text;
  }

  String line(long number) {
    return text
      .lines()
      .skip(number - 1)
      .findFirst()
      .orElse("");
  }

  private static URI uriOf(String path) {
    try {
      return new URI("source", "", "/" + path, null, null);
    } catch (URISyntaxException e) {
      throw new IllegalArgumentException(e);
    }
  }
}
