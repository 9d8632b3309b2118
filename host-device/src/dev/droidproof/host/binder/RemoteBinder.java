package dev.droidproof.host.binder;

import android.content.pm.ServiceInfo;
import android.os.DeadObjectException;
import android.os.IBinder;
import android.os.Parcel;
import dev.droidproof.host.process.DeviceLink;
import dev.droidproof.host.process.DeviceLink.Message;
import java.lang.reflect.Proxy;
import java.util.Map;

/** A service in another process. Transactions go through the device; most of IBinder is not implemented. */
final class RemoteBinder {

  private RemoteBinder() {}

  static IBinder of(ServiceInfo service) {
    return (IBinder) Proxy.newProxyInstance(
      IBinder.class.getClassLoader(),
      new Class<?>[] { IBinder.class },
      (proxy, method, args) -> {
        if (method.getDeclaringClass() == Object.class) {
          return method.invoke(service, args);
        }
        return switch (method.getName()) {
          case "transact" -> transact(service, (int) args[0], (Parcel) args[1], (Parcel) args[2]);
          // Null is how the code that aidl generates knows to use its proxy.
          case "queryLocalInterface" -> null;
          default -> throw new UnsupportedOperationException(
            "The host device does not implement IBinder." + method.getName()
          );
        };
      }
    );
  }

  private static boolean transact(ServiceInfo service, int code, Parcel data, Parcel reply) throws DeadObjectException {
    Map<String, Object> request = Map.of(
      "command",
      "transact",
      "process",
      service.processName,
      "name",
      service.name,
      "code",
      code
    );
    Message answer = DeviceLink.ask(request, data.marshall());
    if (answer.json().has("error")) {
      throw new DeadObjectException(answer.json().optString("error"));
    }
    reply.unmarshall(answer.bytes(), 0, answer.bytes().length);
    reply.setDataPosition(0);
    return answer.json().optBoolean("handled");
  }
}
