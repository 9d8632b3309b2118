package dev.droidproof.host.ui;

import android.app.Activity;
import android.app.Instrumentation;
import android.content.Context;
import android.content.Intent;
import android.os.Bundle;
import android.os.Handler;
import android.os.IBinder;
import android.os.Looper;
import org.robolectric.annotation.Implementation;
import org.robolectric.annotation.Implements;
import org.robolectric.shadows.ShadowInstrumentation;

/** Robolectric only notes that an activity was asked for. This starts it, if it is not already in front. */
@Implements(Instrumentation.class)
public class HostInstrumentation extends ShadowInstrumentation {

  @Implementation
  @Override
  protected Instrumentation.ActivityResult execStartActivity(
    Context who,
    IBinder thread,
    IBinder token,
    Activity from,
    Intent intent,
    int requestCode,
    Bundle options
  ) {
    String className = intent.getComponent().getClassName();
    new Handler(Looper.getMainLooper()).post(() -> ActivityStack.start(className));
    return null;
  }
}
