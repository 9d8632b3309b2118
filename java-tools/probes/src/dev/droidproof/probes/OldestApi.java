package dev.droidproof.probes;

import com.sun.source.util.JavacTask;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;
import org.codehaus.mojo.animal_sniffer.Clazz;
import org.codehaus.mojo.animal_sniffer.SignatureChecker;

/** What the SDK of API 24 has. The user's own classes and the fixture's count as part of it. */
final class OldestApi {

  private final Map<String, Clazz> classes;
  private final Trees trees;
  private final Elements elements;
  private final Types types;

  OldestApi(Path signature, JavacTask task) throws IOException {
    try (InputStream bytes = Files.newInputStream(signature)) {
      classes = SignatureChecker.loadClasses(bytes);
    }
    trees = Trees.instance(task);
    elements = task.getElements();
    types = task.getTypes();
  }

  boolean hasClass(TypeElement type) {
    return isOfTheApp(type) || classes.containsKey(pathOf(type));
  }

  /** A member may since have moved to a new superclass, so the type that it is reached through is asked too. */
  boolean hasMember(Element member, TypeMirror receiver) {
    // An array's length and clone() belong to a class with no name of the usual kind.
    if (!(member.getEnclosingElement() instanceof TypeElement owner) || receiver instanceof ArrayType) {
      return true;
    }
    if (isOfTheApp(owner)) {
      return true;
    }
    String signature = signatureOf(member);
    if (member.getKind() == ElementKind.CONSTRUCTOR) {
      return classes.containsKey(pathOf(owner)) && classes.get(pathOf(owner)).getSignatures().contains(signature);
    }
    return has(pathOf(owner), signature) || inherits(receiver, signature);
  }

  private boolean inherits(TypeMirror receiver, String signature) {
    if (!(receiver instanceof DeclaredType declared) || !(declared.asElement() instanceof TypeElement type)) {
      return false;
    }
    return isOfTheApp(type) ? inherits(type.getSuperclass(), signature) : has(pathOf(type), signature);
  }

  private boolean has(String className, String signature) {
    Clazz type = className == null ? null : classes.get(className);
    if (type == null) {
      return false;
    }
    String[] interfaces = type.getSuperInterfaces() == null ? new String[0] : type.getSuperInterfaces();
    return (
      type.getSignatures().contains(signature) ||
      has(type.getSuperClass(), signature) ||
      Arrays.stream(interfaces).anyMatch(name -> has(name, signature))
    );
  }

  private boolean isOfTheApp(TypeElement type) {
    return trees.getPath(type) != null || pathOf(type).startsWith("dev/droidproof/");
  }

  private String signatureOf(Element member) {
    if (!(member instanceof ExecutableElement method)) {
      return member.getSimpleName() + "#" + descriptorOf(member.asType());
    }
    Element owner = member.getEnclosingElement();
    boolean takesOuter =
      member.getKind() == ElementKind.CONSTRUCTOR &&
      owner.getEnclosingElement() instanceof TypeElement &&
      !owner.getModifiers().contains(Modifier.STATIC);
    String outer = takesOuter ? descriptorOf(owner.getEnclosingElement().asType()) : "";
    String parameters = method
      .getParameters()
      .stream()
      .map(parameter -> descriptorOf(parameter.asType()))
      .collect(Collectors.joining());
    return member.getSimpleName() + "(" + outer + parameters + ")" + descriptorOf(method.getReturnType());
  }

  private String descriptorOf(TypeMirror type) {
    return switch (type.getKind()) {
      case BOOLEAN -> "Z";
      case LONG -> "J";
      case BYTE, CHAR, DOUBLE, FLOAT, INT, SHORT, VOID -> type.getKind().name().substring(0, 1);
      case ARRAY -> "[" + descriptorOf(((ArrayType) type).getComponentType());
      default -> "L" + pathOf((TypeElement) types.asElement(types.erasure(type))) + ";";
    };
  }

  private String pathOf(TypeElement type) {
    return elements.getBinaryName(type).toString().replace('.', '/');
  }
}
