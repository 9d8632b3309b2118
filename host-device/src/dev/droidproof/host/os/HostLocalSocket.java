package dev.droidproof.host.os;

import android.net.Credentials;
import android.net.LocalSocket;
import android.os.Process;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.Socket;
import org.robolectric.annotation.Implementation;
import org.robolectric.annotation.Implements;

/** An accepted connection. Its peer is always adbd, which runs as the shell user. */
@Implements(LocalSocket.class)
public class HostLocalSocket {

  private Socket socket;

  void attach(Socket connection) {
    socket = connection;
  }

  @Implementation
  protected Credentials getPeerCredentials() {
    return new Credentials(0, Process.SHELL_UID, Process.SHELL_UID);
  }

  @Implementation
  protected InputStream getInputStream() throws IOException {
    return socket.getInputStream();
  }

  @Implementation
  protected OutputStream getOutputStream() throws IOException {
    return socket.getOutputStream();
  }

  @Implementation
  protected void close() throws IOException {
    socket.close();
  }
}
