package dev.droidproof.host.media;

import android.media.MediaHTTPConnection;
import android.util.Log;
import java.net.MalformedURLException;
import java.net.URL;
import java.util.List;
import java.util.function.Supplier;
import org.robolectric.util.ReflectionHelpers;
import org.robolectric.util.ReflectionHelpers.ClassParameter;

/** AOSP's MediaHTTPConnection as the media server uses it, kept to loopback. It is the engine's only way to a network. */
final class HttpConnection {

  private static final List<String> PROTOCOLS = List.of("http", "https");
  private static final List<String> HOSTS = List.of("127.0.0.1", "localhost");
  /** The connection takes this for itself, and does not send it. */
  private static final String STAY_ON_HOST = "android-allow-cross-domain-redirect: 0\r\n";

  private final MediaHTTPConnection connection = new MediaHTTPConnection();

  /** Makes the request, and returns the size of the whole file: negative if it is not known, or the request failed. */
  long open(String url, String headers) throws MediaException {
    if (!isOnLoopback(url)) {
      throw new MediaException(Status.UNKNOWN, "The host device has no network beyond HTTP on loopback");
    }
    return overBinder(() -> {
      connection.connect(url, headers + STAY_ON_HOST);
      return connection.getSize();
    }, -1L);
  }

  /** The address after any redirects. Null once it is closed. */
  String url() {
    return overBinder(connection::getUri, null);
  }

  /** Returns how many bytes came: 0 at the end, and a negative status after a failure. */
  int readAt(long offset, byte[] buffer) {
    ClassParameter<?>[] arguments = {
      ClassParameter.from(long.class, offset),
      ClassParameter.from(byte[].class, buffer),
      ClassParameter.from(int.class, buffer.length),
    };
    return overBinder(
      () -> ReflectionHelpers.<Integer>callInstanceMethod(connection, "readAt", arguments),
      Status.UNKNOWN
    );
  }

  void close() {
    overBinder(() -> {
      connection.disconnect();
      return null;
    }, null);
  }

  /** For a thread that must not wait: the JVM's connection cannot be closed until a read that is blocked in it returns. */
  void closeAside() {
    Thread.ofPlatform().name("media-http-close").start(this::close);
  }

  /** It is read as the connection will read it, since parsers disagree about an odd address's host. */
  @SuppressWarnings("deprecation")
  private static boolean isOnLoopback(String url) {
    try {
      URL parsed = new URL(url);
      return PROTOCOLS.contains(parsed.getProtocol()) && HOSTS.contains(parsed.getHost());
    } catch (MalformedURLException e) {
      return false;
    }
  }

  /**
   * The media server calls the connection over Binder, which turns an exception into a failed call and leaves the app
   * alive. The connection does throw when it is closed in the middle of a call.
   */
  private static <T> T overBinder(Supplier<T> call, T failed) {
    try {
      return call.get();
    } catch (RuntimeException e) {
      Log.w("Binder", "Caught a RuntimeException from the binder stub implementation.", e);
      return failed;
    }
  }
}
