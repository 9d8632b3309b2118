package dev.droidproof.probes;

import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.util.JavacTask;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;

/**
 * Compiles a user's probes, and checks the names that their config gives.
 *
 * <p>The arguments are the signature file of API 24, the file for the fixture's list of additions, and javac's options.
 * Each line of standard input is `class NAME`, `listener NAME` or `source PATH TEXT`, with the values in Base64. What
 * the user must mend goes to standard output, and then no list is written.
 */
public final class Main {

  private Main() {}

  public static void main(String[] args) throws IOException {
    List<String[]> request = new String(System.in.readAllBytes(), StandardCharsets.US_ASCII)
      .lines()
      .map(line -> line.split(" ", -1))
      .toList();
    // The compiler looks nothing up unless it has a source.
    List<Source> sources = new ArrayList<>(List.of(new Source("Empty.java", "")));
    for (String[] words : request) {
      if ("source".equals(words[0])) {
        sources.add(new Source(decode(words[1]), decode(words[2])));
      }
    }
    Problems problems = new Problems();
    JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
    StandardJavaFileManager files = javac.getStandardFileManager(problems, Locale.ROOT, StandardCharsets.UTF_8);
    List<String> options = List.of(args).subList(2, args.length);
    JavacTask task = (JavacTask) javac.getTask(
      Writer.nullWriter(),
      new WithConstants(files),
      problems,
      options,
      null,
      sources
    );

    Iterable<? extends CompilationUnitTree> units = task.parse();
    if (problems.isEmpty()) {
      task.analyze();
    }
    AdditionList list = new AdditionList(task, problems);
    // After an error the trees have gaps.
    if (problems.isEmpty()) {
      OldestApi api = new OldestApi(Path.of(args[0]), task);
      for (CompilationUnitTree unit : units) {
        new DeviceRules(task, api).scan(unit, null);
        list.addProbes(unit);
      }
      for (String[] words : request) {
        if (!"source".equals(words[0])) {
          list.addNamed(decode(words[1]), "listener".equals(words[0]));
        }
      }
    }
    if (problems.isEmpty()) {
      for (JavaFileObject compiled : task.generate()) {
        list.addCompiled(ObjectCalls.rewrite(files.asPath(compiled)));
      }
    }
    if (problems.isEmpty()) {
      Files.write(Path.of(args[1]), list.bytes());
    }
    System.out.write(problems.toString().getBytes(StandardCharsets.UTF_8));
    System.out.flush();
  }

  private static String decode(String base64) {
    return new String(Base64.getDecoder().decode(base64), StandardCharsets.UTF_8);
  }
}
