package dev.droidproof.host.binder;

import android.app.Service;
import android.content.Intent;
import android.os.IBinder;
import android.os.Parcel;
import android.os.RemoteException;
import dev.droidproof.host.process.DeviceLink.Message;
import dev.droidproof.host.process.MainThread;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import org.robolectric.Robolectric;

/** The services that this process runs for others. One lives as long as the process does. */
public final class Services {

  private final Map<String, IBinder> binders = new ConcurrentHashMap<>();

  public Message bind(String className) throws ExecutionException, InterruptedException {
    return MainThread.call(() -> {
      if (!binders.containsKey(className)) {
        Service service = Robolectric.buildService(Class.forName(className).asSubclass(Service.class)).create().get();
        binders.put(className, service.onBind(new Intent(service, service.getClass())));
      }
      return Message.of(Map.of());
    });
  }

  public Message transact(String className, int code, byte[] bytes) throws RemoteException {
    Parcel data = Parcel.obtain();
    Parcel reply = Parcel.obtain();
    try {
      data.unmarshall(bytes, 0, bytes.length);
      data.setDataPosition(0);
      boolean handled = true;
      try {
        handled = binders.get(className).transact(code, data, reply, 0);
      } catch (RuntimeException e) {
        reply.setDataSize(0);
        reply.writeException(e);
      }
      return Message.of(Map.of("handled", handled), reply.marshall());
    } finally {
      data.recycle();
      reply.recycle();
    }
  }
}
