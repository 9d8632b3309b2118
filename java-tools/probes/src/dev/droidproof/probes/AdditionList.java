package dev.droidproof.probes;

import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import dev.droidproof.fixture.bridge.Doors;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;
import javax.tools.Diagnostic;

/** Gathers the lines that the fixture's Additions reads, and refuses what may not be among them. */
final class AdditionList {

  private static final String OUR_PROBES = "dev.droidproof.fixture.probes.";
  /** A class there could take the place of the platform's or ours, or reach what they keep to their package. */
  private static final String RESERVED =
    "(android|com\\.android|dalvik|dev\\.droidproof|javax?|libcore|org\\.json|org\\.robolectric|sun)(\\..*)?";

  private final Set<String> lines = new TreeSet<>();
  /** The file of each, by its name in specs. */
  private final Map<String, String> probes = new HashMap<>();
  private final Problems problems;
  private final Trees trees;
  private final Elements elements;
  private final Types types;

  AdditionList(JavacTask task, Problems problems) {
    this.problems = problems;
    this.trees = Trees.instance(task);
    this.elements = task.getElements();
    this.types = task.getTypes();
  }

  void addProbes(CompilationUnitTree unit) {
    if (unit.getPackageName() != null && unit.getPackageName().toString().matches(RESERVED)) {
      String message = "The package " + unit.getPackageName() + " is taken. Use one of your own, or none.";
      trees.printMessage(Diagnostic.Kind.ERROR, message, unit.getPackage(), unit);
      return;
    }
    for (Tree declared : unit.getTypeDecls()) {
      if (trees.getElement(new TreePath(new TreePath(unit), declared)) instanceof TypeElement type && isPublic(type)) {
        String name = type.getSimpleName().toString();
        String other = probes.put(name, unit.getSourceFile().getName());
        TypeElement ours = elements.getTypeElement(OUR_PROBES + name);
        if (other != null || ours != null) {
          String owner = other == null ? "droidproof" : other;
          String message =
            "Specs know a probe by its simple name, and " + owner + " has a " + name + " too. Rename this.";
          trees.printMessage(Diagnostic.Kind.ERROR, message, declared, unit);
        }
        addProbe(type, name);
      }
    }
  }

  void addNamed(String name, boolean isListener) {
    TypeElement type = elements.getTypeElement(name.replace('$', '.'));
    String fault = whyRefused(name, type, isListener);
    if (fault != null) {
      problems.add((isListener ? "java.listeners" : "java.classes") + " has '" + name + "'. " + fault);
    } else {
      lines.add((isListener ? "listener " : "class ") + elements.getBinaryName(type));
    }
  }

  void addCompiled(String binaryName) {
    lines.add("compiled " + binaryName);
  }

  byte[] bytes() {
    return String.join("\n", lines).getBytes(StandardCharsets.UTF_8);
  }

  private void addProbe(TypeElement type, String name) {
    lines.add("class " + elements.getBinaryName(type) + " " + name);
    if (type.getKind().isInterface()) {
      lines.add("listener " + elements.getBinaryName(type) + " " + name);
    }
    for (TypeElement nested : ElementFilter.typesIn(type.getEnclosedElements())) {
      if (isPublic(nested)) {
        addProbe(nested, name + "." + nested.getSimpleName());
      }
    }
  }

  private String whyRefused(String name, TypeElement type, boolean isListener) {
    if (probes.containsKey(name.split("[.$]", -1)[0]) || (type != null && trees.getPath(type) != null)) {
      return "Take it out: every public class and interface among your probes is reached without being named.";
    }
    if (!name.matches("\\p{Ll}.*\\..*")) {
      return "Give a class's full name, such as 'android.util.LruCache'.";
    }
    String door = Doors.whyRefused(type == null ? List.of(Doors.binaryName(name)) : lineageOf(type.asType()));
    if (door != null) {
      return door + " Take it out, and do that work in a probe.";
    }
    if (type == null || !isPublic(type)) {
      return "The platform has no public class of that name. Check its spelling; a package or a * will not do.";
    }
    if (isListener && !type.getKind().isInterface()) {
      return "That is a class, and the bridge can implement only interfaces. Extend it in a probe.";
    }
    return null;
  }

  private List<String> lineageOf(TypeMirror type) {
    List<String> names = new ArrayList<>();
    names.add(elements.getBinaryName((TypeElement) types.asElement(type)).toString());
    types.directSupertypes(type).forEach(supertype -> names.addAll(lineageOf(supertype)));
    return names;
  }

  private static boolean isPublic(TypeElement type) {
    return type.getModifiers().contains(Modifier.PUBLIC);
  }
}
