package dev.droidproof.host.os;

import dev.droidproof.host.Settings;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;

/** An app process runs as the user, so the paths that it is handed are kept inside the device's own folder. */
public final class DeviceFiles {

  private DeviceFiles() {}

  /** Nothing on the device can make a link, so the path's text decides. */
  public static boolean contains(String path) {
    try {
      return Path.of(path).toAbsolutePath().normalize().startsWith(Settings.path("root"));
    } catch (InvalidPathException e) {
      return false;
    }
  }
}
