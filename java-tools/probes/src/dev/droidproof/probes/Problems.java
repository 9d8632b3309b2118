package dev.droidproof.probes;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticListener;
import javax.tools.JavaFileObject;

/** What the user must mend, each with its file and line if it has them. */
final class Problems implements DiagnosticListener<JavaFileObject> {

  private static final int MOST_SHOWN = 20;
  private static final int LONGEST_LINE = 200;
  private static final String JAVA_8 = "Probes are Java 8 without lambdas, as that is what runs on API 24.";

  private final List<String> found = new ArrayList<>();

  @Override
  public void report(Diagnostic<? extends JavaFileObject> diagnostic) {
    if (diagnostic.getKind() != Diagnostic.Kind.ERROR) {
      return;
    }
    String message = withRemedy(diagnostic.getCode(), diagnostic.getMessage(Locale.ROOT));
    long number = diagnostic.getLineNumber();
    if (diagnostic.getSource() instanceof Source source && number > 0) {
      String line = source.line(number).strip();
      String quoted = line.isEmpty() || line.length() > LONGEST_LINE ? "" : "\n  > " + line;
      add(source.getName() + ":" + number + ": " + message + quoted);
    } else {
      add(message);
    }
  }

  void add(String problem) {
    found.add(problem);
  }

  boolean isEmpty() {
    return found.isEmpty();
  }

  @Override
  public String toString() {
    String shown = String.join("\n", found.subList(0, Math.min(found.size(), MOST_SHOWN)));
    return found.size() > MOST_SHOWN ? shown + "\nand " + (found.size() - MOST_SHOWN) + " more." : shown;
  }

  private static String withRemedy(String code, String message) {
    if (code.contains("feature.not.supported") || code.contains("preview.feature")) {
      // Its second line advises a flag that the user cannot give.
      return message.lines().findFirst().orElse("") + ". " + JAVA_8;
    }
    if (code.contains("cant.resolve") && message.matches("(?s).*(class (var|record)\\b|location: .*\\bjava\\.).*")) {
      return message + "\n  If that came with a later Java, do without it. " + JAVA_8;
    }
    if (code.contains("cant.resolve") && message.matches("(?s).*location: .*\\bandroid\\..*")) {
      return message + "\n  If that is newer than the platforms in your Android SDK, install a later one.";
    }
    if (code.endsWith("doesnt.exist")) {
      return message + ". Probes have the platform, the fixture and each other, and no libraries.";
    }
    return message;
  }
}
