package dev.droidproof.host.binder;

import android.content.ComponentName;
import android.content.Context;
import android.content.Intent;
import android.content.ServiceConnection;
import android.content.pm.PackageManager;
import android.content.pm.ServiceInfo;
import android.os.Handler;
import android.os.Looper;
import android.util.Log;
import dev.droidproof.host.process.DeviceLink;
import dev.droidproof.host.process.Permissions;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.robolectric.annotation.Implementation;
import org.robolectric.annotation.Implements;
import org.robolectric.annotation.RealObject;
import org.robolectric.shadows.ShadowContextImpl;

/**
 * Binds a service in the process that its manifest entry names, which the device starts if need be. The device
 * also says which permissions the app has.
 */
@Implements(className = "android.app.ContextImpl")
public class HostContext extends ShadowContextImpl {

  private static final Set<ServiceConnection> BOUND = ConcurrentHashMap.newKeySet();

  @RealObject
  private Context context;

  @Implementation
  @Override
  protected boolean bindService(Intent intent, ServiceConnection connection, int flags) {
    ServiceInfo service;
    try {
      service = context.getPackageManager().getServiceInfo(intent.getComponent(), 0);
    } catch (PackageManager.NameNotFoundException e) {
      return false;
    }
    BOUND.add(connection);
    Thread.ofPlatform()
      .name("bind-service")
      .start(() -> connect(service, intent.getComponent(), connection));
    return true;
  }

  @Implementation
  @Override
  protected void unbindService(ServiceConnection connection) {
    if (!BOUND.remove(connection)) {
      throw new IllegalArgumentException("Service not registered: " + connection);
    }
  }

  @Implementation
  @Override
  protected int checkPermission(String permission, int pid, int uid) {
    return Permissions.isGranted(permission) ? PackageManager.PERMISSION_GRANTED : PackageManager.PERMISSION_DENIED;
  }

  private static void connect(ServiceInfo service, ComponentName name, ServiceConnection connection) {
    Map<String, String> request = Map.of("command", "bind", "process", service.processName, "name", service.name);
    String error = DeviceLink.ask(request, new byte[0])
      .json()
      .optString("error");
    if (!error.isEmpty()) {
      Log.e("ActivityManager", "Unable to start service " + name + ": " + error);
      return;
    }
    new Handler(Looper.getMainLooper()).post(() -> {
      if (BOUND.contains(connection)) {
        connection.onServiceConnected(name, RemoteBinder.of(service));
      }
    });
  }
}
