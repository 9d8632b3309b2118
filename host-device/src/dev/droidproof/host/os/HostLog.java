package dev.droidproof.host.os;

import android.os.Process;
import android.util.Log;
import dev.droidproof.host.process.DeviceLink;
import java.util.Map;
import org.robolectric.annotation.Implementation;
import org.robolectric.annotation.Implements;

/** Sends the log to the device's logcat. */
@Implements(Log.class)
public class HostLog {

  private static final int MAX_PAYLOAD = 4068;

  @Implementation
  protected static int println_native(int buffer, int priority, String tag, String text) {
    String level = String.valueOf("??VDIWEF".charAt(priority));
    DeviceLink.tell(
      Map.of("command", "log", "level", level, "tag", String.valueOf(tag), "text", text, "tid", Process.myTid())
    );
    return text.length();
  }

  @Implementation
  protected static boolean isLoggable(String tag, int priority) {
    return priority >= Log.INFO;
  }

  @Implementation
  protected static int logger_entry_max_payload_native() {
    return MAX_PAYLOAD;
  }
}
