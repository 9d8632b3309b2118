package dev.droidproof.host.os;

import com.google.common.net.InetAddresses;
import java.net.InetAddress;
import org.robolectric.annotation.Implementation;
import org.robolectric.annotation.Implements;

/** AOSP's method calls one that only Android's InetAddress has. */
@Implements(className = "android.net.NetworkUtils", maxSdk = 30)
public class HostNetworkUtils {

  @Implementation
  protected static InetAddress numericToInetAddress(String address) {
    return InetAddresses.forString(address);
  }
}
