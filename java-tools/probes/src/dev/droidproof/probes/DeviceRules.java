package dev.droidproof.probes;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.ImportTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.Trees;
import dev.droidproof.fixture.NeedsApi;
import java.util.ArrayList;
import java.util.List;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.ArrayType;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeMirror;
import javax.tools.Diagnostic;

/** Finds what compiles, and even runs on the host device, but would not on a real one. */
final class DeviceRules extends TreePathScanner<Void, Void> {

  private final Trees trees;
  private final OldestApi api;

  DeviceRules(JavacTask task, OldestApi api) {
    this.trees = Trees.instance(task);
    this.api = api;
  }

  @Override
  public Void visitLambdaExpression(LambdaExpressionTree lambda, Void unused) {
    refuseFunction("A lambda");
    return super.visitLambdaExpression(lambda, null);
  }

  @Override
  public Void visitMemberReference(MemberReferenceTree reference, Void unused) {
    refuseFunction("A method reference");
    return null;
  }

  @Override
  public Void visitImport(ImportTree imported, Void unused) {
    return null;
  }

  @Override
  public Void visitClass(ClassTree declared, Void unused) {
    TypeElement type = (TypeElement) element();
    requireClass(type.getSuperclass());
    type.getInterfaces().forEach(this::requireClass);
    return super.visitClass(declared, null);
  }

  @Override
  public Void visitMethod(MethodTree declared, Void unused) {
    ExecutableElement method = (ExecutableElement) element();
    List<TypeMirror> named = new ArrayList<>(method.getThrownTypes());
    named.add(method.getReturnType());
    method.getParameters().forEach(parameter -> named.add(parameter.asType()));
    named.forEach(type -> requireInSignature(method, type));
    return super.visitMethod(declared, null);
  }

  @Override
  public Void visitVariable(VariableTree declared, Void unused) {
    requireInSignature(element(), element().asType());
    return super.visitVariable(declared, null);
  }

  @Override
  public Void visitIdentifier(IdentifierTree identifier, Void unused) {
    TypeElement enclosing = null;
    for (TreePath path = getCurrentPath(); path != null && enclosing == null; path = path.getParentPath()) {
      enclosing = path.getLeaf() instanceof ClassTree ? (TypeElement) trees.getElement(path) : null;
    }
    requireMember(enclosing == null ? null : enclosing.asType());
    return null;
  }

  @Override
  public Void visitMemberSelect(MemberSelectTree select, Void unused) {
    requireMember(trees.getTypeMirror(new TreePath(getCurrentPath(), select.getExpression())));
    return super.visitMemberSelect(select, null);
  }

  @Override
  public Void visitNewClass(NewClassTree construction, Void unused) {
    requireMember(null);
    return super.visitNewClass(construction, null);
  }

  private void refuseFunction(String what) {
    String type = "Runnable";
    if (trees.getTypeMirror(getCurrentPath()) instanceof DeclaredType declared) {
      type = declared.toString().replaceAll("\\b(\\p{Ll}\\w*\\.)+", "");
    }
    String remedy = "Write an anonymous class instead: new " + type + "() { ... }";
    report(what + " cannot be converted for Android by dx. " + remedy);
  }

  private void requireClass(TypeMirror supertype) {
    if (supertype instanceof DeclaredType declared && !api.hasClass((TypeElement) declared.asElement())) {
      refuseAsNew(declared.asElement().toString());
    }
  }

  /** Reflection resolves a class's public members together, so one absent type would take the others with it. */
  private void requireInSignature(Element member, TypeMirror type) {
    if (type instanceof ArrayType array) {
      requireInSignature(member, array.getComponentType());
    }
    Element owner = member.getEnclosingElement();
    boolean isOffered = isPublic(member) && isPublic(owner);
    if (!isOffered || !(type instanceof DeclaredType declared) || api.hasClass((TypeElement) declared.asElement())) {
      return;
    }
    for (Element outer = owner; outer instanceof TypeElement; outer = outer.getEnclosingElement()) {
      if (outer.getAnnotation(NeedsApi.class) != null) {
        return;
      }
    }
    report(
      declared.asElement() +
        " is not in the SDK of API 24, and a device without it could fail every call of this class. " +
        "Mark the whole class @NeedsApi(LEVEL), or move this member to one that is marked."
    );
  }

  private static boolean isPublic(Element element) {
    return element.getModifiers().contains(Modifier.PUBLIC);
  }

  private void requireMember(TypeMirror receiver) {
    Element member = element();
    // A constant is copied into the code that uses it, and `this`, `super` and `class` are only called fields.
    boolean isField =
      member instanceof VariableElement field &&
      field.getKind().isField() &&
      field.getConstantValue() == null &&
      !field.getSimpleName().toString().matches("this|super|class");
    if ((isField || member instanceof ExecutableElement) && !api.hasMember(member, receiver)) {
      refuseAsNew(member.getEnclosingElement() + "." + member);
    }
  }

  private void refuseAsNew(String what) {
    for (TreePath path = getCurrentPath(); path != null; path = path.getParentPath()) {
      Tree tree = path.getLeaf();
      boolean isDeclaration = tree instanceof ClassTree || tree instanceof MethodTree || tree instanceof VariableTree;
      if (isDeclaration && trees.getElement(path).getAnnotation(NeedsApi.class) != null) {
        return;
      }
    }
    report(
      what +
        " is not in the SDK of API 24, the oldest that the fixture runs on. Mark the method or its class " +
        "@NeedsApi(LEVEL), from dev.droidproof.fixture, and call needsApi(LEVEL) in the checks that use it."
    );
  }

  private Element element() {
    return trees.getElement(getCurrentPath());
  }

  private void report(String message) {
    TreePath path = getCurrentPath();
    trees.printMessage(Diagnostic.Kind.ERROR, message, path.getLeaf(), path.getCompilationUnit());
  }
}
