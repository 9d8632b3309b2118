package dev.droidproof.host.audio;

import java.util.prefs.AbstractPreferences;
import java.util.prefs.Preferences;
import java.util.prefs.PreferencesFactory;

/** Empty preferences. The synthesiser looks for its own, and the JDK's store would make a folder in the user's home. */
public final class NoPreferences implements PreferencesFactory {

  private final Preferences root = new Empty();

  static void install() {
    System.setProperty("java.util.prefs.PreferencesFactory", NoPreferences.class.getName());
  }

  @Override
  public Preferences systemRoot() {
    return root;
  }

  @Override
  public Preferences userRoot() {
    return root;
  }

  private static final class Empty extends AbstractPreferences {

    Empty() {
      super(null, "");
    }

    @Override
    protected String getSpi(String key) {
      return null;
    }

    @Override
    protected String[] keysSpi() {
      return new String[0];
    }

    @Override
    protected String[] childrenNamesSpi() {
      return new String[0];
    }

    @Override
    protected AbstractPreferences childSpi(String name) {
      throw new UnsupportedOperationException("The host device keeps no preferences");
    }

    @Override
    protected void putSpi(String key, String value) {}

    @Override
    protected void removeSpi(String key) {}

    @Override
    protected void removeNodeSpi() {}

    @Override
    protected void syncSpi() {}

    @Override
    protected void flushSpi() {}
  }
}
