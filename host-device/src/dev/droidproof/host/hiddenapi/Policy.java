package dev.droidproof.host.hiddenapi;

import dev.droidproof.host.Settings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.objectweb.asm.tree.AnnotationNode;

/**
 * ART's rule for what an app may reach: the SDK and what overrides it, the system API, and the members that are marked
 * as unsupported for its target SDK. Classes are named as in class files.
 */
public final class Policy {

  private static final String UNSUPPORTED = "Landroid/compat/annotation/UnsupportedAppUsage;";
  private static final String UNSUPPORTED_ON_API_29 = "Landroid/annotation/UnsupportedAppUsage;";
  private static final String SYSTEM_API = "Landroid/annotation/SystemApi;";
  /** The values of the setting hidden_api_policy that mean "disabled" and "only warn". */
  private static final List<String> LIFTED = List.of("0", "1");
  private static final Map<String, Boolean> IS_APPS = new ConcurrentHashMap<>();

  private Policy() {}

  /** Android has had the limits since API 28, but that level's jar does not say what they allow. */
  public static boolean isInForce() {
    return Settings.API_LEVEL >= 29 && !LIFTED.contains(Settings.text("hiddenApiPolicy"));
  }

  public static boolean isApps(String className) {
    return IS_APPS.computeIfAbsent(className, name -> Files.exists(appClassFile(name)));
  }

  public static Path appClassFile(String className) {
    return Settings.path("classes").resolve(className + ".class");
  }

  static boolean allows(String className, MemberRef member) {
    return isInSdkOrApp(className, member) || annotationsOf(className, member).stream().anyMatch(Policy::opens);
  }

  private static boolean isInSdkOrApp(String className, MemberRef member) {
    boolean isApps = isApps(className);
    Optional<SdkIndex.SdkClass> listed = isApps ? Optional.empty() : SdkIndex.find(className);
    if (listed.isPresent()) {
      return listed.get().declares(member) || inherits(listed.get().supertypes(), member);
    }
    return ClassFile.find(className)
      .map(file -> (isApps && file.members().containsKey(member)) || inherits(file.supertypes(), member))
      .orElse(false);
  }

  private static boolean inherits(List<String> supertypes, MemberRef member) {
    return member.isInherited() && supertypes.stream().anyMatch(supertype -> isInSdkOrApp(supertype, member));
  }

  /** Those of the nearest declaration. */
  private static List<AnnotationNode> annotationsOf(String className, MemberRef member) {
    ClassFile file = ClassFile.find(className).orElse(null);
    if (file == null) {
      return List.of();
    }
    if (file.members().containsKey(member) || !member.isInherited()) {
      return file.members().getOrDefault(member, List.of());
    }
    return file
      .supertypes()
      .stream()
      .flatMap(supertype -> annotationsOf(supertype, member).stream())
      .toList();
  }

  private static boolean opens(AnnotationNode annotation) {
    return switch (annotation.desc) {
      case UNSUPPORTED, UNSUPPORTED_ON_API_29 -> !(valueOf(annotation, "maxTargetSdk") instanceof Integer most) ||
        Settings.number("targetSdk") <= most;
      // The other clients are modules and the system server.
      case SYSTEM_API -> !(valueOf(annotation, "client") instanceof String[] client) ||
        "PRIVILEGED_APPS".equals(client[1]);
      default -> false;
    };
  }

  private static Object valueOf(AnnotationNode annotation, String name) {
    int index = annotation.values == null ? -1 : annotation.values.indexOf(name);
    return index < 0 ? null : annotation.values.get(index + 1);
  }
}
