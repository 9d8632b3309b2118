package dev.droidproof.host.process;

import dev.droidproof.host.Settings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;

/** The app's permissions. The package manager's list is read each time, as one can be granted while the app runs. */
public final class Permissions {

  private Permissions() {}

  public static boolean isGranted(String permission) {
    try {
      return Files.readAllLines(Settings.path("permissions")).contains(permission);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
