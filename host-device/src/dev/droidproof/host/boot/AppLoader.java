package dev.droidproof.host.boot;

import dev.droidproof.host.Settings;
import dev.droidproof.host.hiddenapi.AppLinker;
import dev.droidproof.host.hiddenapi.Policy;
import java.io.IOException;
import java.nio.file.Files;
import java.util.function.Predicate;

/**
 * Loads the app's classes, under the limits on hidden members. On an older level the framework's loader borrows
 * classes from the newest, for the sake of Robolectric's shadows. This one never shows those to the app.
 */
final class AppLoader extends ClassLoader {

  static {
    registerAsParallelCapable();
  }

  private final Predicate<String> isBorrowed;

  AppLoader(ClassLoader framework, Predicate<String> isBorrowed) {
    super(framework);
    this.isBorrowed = isBorrowed;
  }

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    String path = name.replace('.', '/');
    if (Policy.isApps(path)) {
      return define(name, path);
    }
    if (isBorrowed.test(path)) {
      throw new ClassNotFoundException(name + " is not in API " + Settings.API_LEVEL);
    }
    return getParent().loadClass(name);
  }

  private Class<?> define(String name, String path) throws ClassNotFoundException {
    // Each loader calls the other, so two locks could deadlock.
    synchronized (getParent()) {
      Class<?> loaded = findLoadedClass(name);
      if (loaded != null) {
        return loaded;
      }
      try {
        byte[] bytes = Policy.isInForce() ? AppLinker.link(path) : Files.readAllBytes(Policy.appClassFile(path));
        return defineClass(name, bytes, 0, bytes.length);
      } catch (IOException e) {
        throw new ClassNotFoundException(name, e);
      }
    }
  }
}
