package dev.droidproof.host.binder;

import android.content.BroadcastReceiver;
import android.content.BroadcastReceiver.PendingResult;
import android.content.Context;
import android.content.Intent;
import android.os.Handler;
import android.os.Looper;
import android.os.TransactionTooLargeException;
import android.util.Log;
import dev.droidproof.host.Levels;
import dev.droidproof.host.Settings;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.json.JSONArray;
import org.json.JSONException;
import org.json.JSONObject;
import org.robolectric.RuntimeEnvironment;
import org.robolectric.shadow.api.Shadow;
import org.robolectric.shadows.ShadowApplication;
import org.robolectric.shadows.ShadowApplication.Wrapper;

/** Delivers an ordered broadcast from outside the app to the receivers that this process has registered. */
public final class Broadcasts {

  /** Android's limit for a foreground broadcast, after which the app is not responding. */
  private static final int RECEIVER_LIMIT_SECONDS = 10;
  /** One-way calls share half of Binder's 1 MB, and a parcel holds text as UTF-16. */
  private static final int MOST_RESULT_CHARACTERS = 256 * 1024;

  private Broadcasts() {}

  public static JSONObject deliver(JSONObject broadcast) throws Exception {
    Intent intent = new Intent(broadcast.getString("action"));
    JSONObject extras = broadcast.getJSONObject("extras");
    for (String name : extras.keySet()) {
      intent.putExtra(name, extras.getString(name));
    }
    JSONObject before = broadcast.getJSONObject("result");
    PendingResult result = new PendingResult(
      before.getInt("code"),
      before.optString("data", null),
      null,
      PendingResult.TYPE_REGISTERED,
      true,
      false,
      null,
      0,
      0
    );
    ShadowApplication application = Shadow.extract(RuntimeEnvironment.getApplication());
    for (Wrapper registered : application.getRegisteredReceivers()) {
      if (
        registered.intentFilter.hasAction(intent.getAction()) &&
        admits(registered, broadcast.getJSONArray("senderPermissions"))
      ) {
        receive(registered, intent, result);
      }
    }
    if (result.getResultData() != null && result.getResultData().length() > MOST_RESULT_CHARACTERS) {
      throw new TransactionTooLargeException();
    }
    return new JSONObject().put("code", result.getResultCode()).putOpt("data", result.getResultData());
  }

  private static boolean admits(Wrapper registered, JSONArray senderPermissions) throws JSONException {
    boolean permitted = registered.broadcastPermission == null;
    for (int i = 0; i < senderPermissions.length(); i++) {
      permitted |= senderPermissions.getString(i).equals(registered.broadcastPermission);
    }
    boolean exported = Settings.API_LEVEL < 33 || asksToBeExported(registered);
    if (!permitted || !exported) {
      Log.w(
        "BroadcastQueue",
        "Permission Denial: the receiver " +
          (exported ? "requires " + registered.broadcastPermission : "is not exported")
      );
    }
    return permitted && exported;
  }

  @Levels(from = 33)
  private static boolean asksToBeExported(Wrapper registered) {
    return (registered.flags & Context.RECEIVER_EXPORTED) != 0;
  }

  private static void receive(Wrapper registered, Intent intent, PendingResult result)
    throws InterruptedException, TimeoutException {
    BroadcastReceiver receiver = registered.broadcastReceiver;
    Handler handler = registered.scheduler == null ? new Handler(Looper.getMainLooper()) : registered.scheduler;
    CountDownLatch received = new CountDownLatch(1);
    handler.post(() -> {
      receiver.setPendingResult(result);
      receiver.onReceive(registered.context, intent);
      received.countDown();
    });
    if (!received.await(RECEIVER_LIMIT_SECONDS, TimeUnit.SECONDS)) {
      throw new TimeoutException("The receiver is not responding");
    }
  }
}
