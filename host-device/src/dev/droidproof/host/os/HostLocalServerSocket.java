package dev.droidproof.host.os;

import android.net.LocalServerSocket;
import android.net.LocalSocket;
import dev.droidproof.host.process.DeviceLink;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.Socket;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import org.robolectric.annotation.Implementation;
import org.robolectric.annotation.Implements;
import org.robolectric.shadow.api.Shadow;

/** Abstract sockets that exist only on this device. The one way in is through its adbd. */
@Implements(LocalServerSocket.class)
public class HostLocalServerSocket {

  private static final Map<String, BlockingQueue<Socket>> LISTENING = new ConcurrentHashMap<>();

  private final BlockingQueue<Socket> backlog = new LinkedBlockingQueue<>();

  /** Whether this process listens under the name, and so has dialled the device back with the ticket. */
  public static boolean connect(String name, String ticket) throws IOException {
    BlockingQueue<Socket> waiting = LISTENING.get(name);
    return waiting != null && waiting.add(DeviceLink.dial(ticket));
  }

  @Implementation
  protected void __constructor__(String name) throws IOException {
    if (LISTENING.putIfAbsent(name, backlog) != null) {
      throw new IOException("Address already in use");
    }
  }

  @Implementation
  protected LocalSocket accept() throws IOException {
    try {
      LocalSocket accepted = new LocalSocket();
      Shadow.<HostLocalSocket>extract(accepted).attach(backlog.take());
      return accepted;
    } catch (InterruptedException e) {
      throw new InterruptedIOException();
    }
  }

  @Implementation
  protected void close() {
    LISTENING.values().remove(backlog);
  }
}
