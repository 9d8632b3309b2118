package dev.droidproof.host.process;

import dev.droidproof.host.Settings;
import java.util.List;
import java.util.Locale;

/** Ways in which the runtime misbehaves on request, to show that the checks can fail. */
public enum Fault {
  DROP_VIDEO_FRAMES,
  FREEZE_VIDEO,
  NO_COMPLETION,
  SWAP_RED_BLUE,
  IGNORE_TRANSFORM,
  BLACK_CAPTURE,
  BLOCK_MAIN_THREAD,
  IGNORE_SET_PROTECT,
  COPY_ON_MAP,
  LEAK_DESCRIPTORS,
  SILENCE,
  WRONG_PITCH,
  SLOW_DEVICE;

  private final boolean injected = List.of(Settings.text("faults").split(",")).contains(
    name().toLowerCase(Locale.ROOT).replace('_', '-')
  );

  public boolean isInjected() {
    return injected;
  }
}
