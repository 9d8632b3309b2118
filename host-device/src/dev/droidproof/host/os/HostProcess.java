package dev.droidproof.host.os;

import android.os.Process;
import org.robolectric.annotation.Implementation;
import org.robolectric.annotation.Implements;
import org.robolectric.shadows.ShadowProcess;

@Implements(Process.class)
public class HostProcess extends ShadowProcess {

  private static final int PID = (int) ProcessHandle.current().pid();

  @Implementation
  protected static int myPid() {
    return PID;
  }

  /** As on Android, the main thread has the process's id. The others have made-up ones. */
  @Implementation
  protected static int myTid() {
    Thread thread = Thread.currentThread();
    return "main".equals(thread.getName()) ? PID : PID + (int) thread.threadId();
  }
}
