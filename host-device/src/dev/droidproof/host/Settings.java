package dev.droidproof.host;

import java.nio.file.Path;

/** What the device tells an app process when it starts it (src/devices/host/app-process.ts). */
public final class Settings {

  public static final int API_LEVEL = number("apiLevel");
  /** The levels before share one native library, which Robolectric reaches through a shadow of each method. */
  public static final boolean HAS_OWN_NATIVES = API_LEVEL >= 35;

  private Settings() {}

  public static String text(String name) {
    String value = System.getProperty("droidproof." + name);
    if (value == null) {
      throw new IllegalStateException("The device did not set " + name);
    }
    return value;
  }

  public static int number(String name) {
    return Integer.parseInt(text(name));
  }

  public static Path path(String name) {
    return Path.of(text(name));
  }
}
