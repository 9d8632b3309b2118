package org.bouncycastle.jce.provider;

import java.security.Provider;

/** Robolectric installs this provider, whose 500 classes take half a second to load. The JDK's own serve instead. */
public final class BouncyCastleProvider extends Provider {

  public BouncyCastleProvider() {
    super("BC", "0", "Has no algorithms on the host device");
  }
}
