package dev.droidproof.host.boot;

import dev.droidproof.host.Settings;
import dev.droidproof.host.process.AppProcess;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import org.robolectric.android.AndroidSdkShadowMatcher;
import org.robolectric.annotation.ResourcesMode;
import org.robolectric.annotation.SQLiteMode;
import org.robolectric.config.AndroidConfigurer;
import org.robolectric.interceptors.AndroidInterceptors;
import org.robolectric.internal.AndroidSandbox;
import org.robolectric.internal.bytecode.InstrumentationConfiguration;
import org.robolectric.internal.bytecode.Interceptor;
import org.robolectric.internal.bytecode.Interceptors;
import org.robolectric.internal.bytecode.ShadowMap;
import org.robolectric.internal.bytecode.ShadowProviders;
import org.robolectric.pluginapi.Sdk;
import org.robolectric.pluginapi.SdkProvider;
import org.robolectric.util.inject.Injector;

/** An app process's entry: builds Robolectric's sandbox with our shadows, and hands its main thread to the app. */
public final class Launcher {

  private Launcher() {}

  public static void main(String[] args) {
    exitWithTheDevice();
    try {
      AndroidSandbox sandbox = buildSandbox();
      sandbox.runOnMainThread(() ->
        sandbox.bootstrappedClass(AppProcess.class).getMethod("run", AndroidSandbox.class).invoke(null, sandbox)
      );
    } catch (Throwable e) {
      e.printStackTrace();
    }
    Runtime.getRuntime().halt(1);
  }

  /** The device holds our standard input open for as long as it lives. */
  private static void exitWithTheDevice() {
    Thread.ofPlatform()
      .daemon()
      .name("device-watch")
      .start(() -> {
        try {
          System.in.readAllBytes();
        } catch (IOException e) {
          e.printStackTrace();
        }
        Runtime.getRuntime().halt(0);
      });
  }

  private static AndroidSandbox buildSandbox() {
    Injector injector = new Injector.Builder().bind(Properties.class, System.getProperties()).build();
    Sdk sdk = injector
      .getInstance(SdkProvider.class)
      .getSdks()
      .stream()
      .filter(candidate -> candidate.getApiLevel() == Settings.API_LEVEL)
      .findFirst()
      .orElseThrow();
    ShadowProviders providers = injector.getInstance(ShadowProviders.class);
    Interceptors interceptors = interceptors();

    InstrumentationConfiguration.Builder config = InstrumentationConfiguration.newBuilder();
    new AndroidConfigurer(providers).configure(config, interceptors);
    config.doNotAcquirePackage("com.sun.jna.").doNotAcquirePackage("org.bytedeco.");
    config.doNotAcquirePackage("dev.droidproof.host.hiddenapi.");
    AndroidSandbox sandbox = new AndroidSandbox(
      sdk,
      sdk,
      ResourcesMode.Mode.NATIVE,
      new AndroidSandbox.TestEnvironmentSpec(),
      new FrameworkLoader(config.build(), sdk),
      providers,
      SQLiteMode.Mode.NATIVE
    );

    ShadowMap shadows = Shadows.addTo(providers.getBaseShadowMap());
    AndroidSdkShadowMatcher matcher = new AndroidSdkShadowMatcher(Settings.API_LEVEL);
    sandbox.replaceShadowMap(shadows);
    sandbox.configure(new ShadowRules(shadows, matcher, interceptors), interceptors);
    return sandbox;
  }

  private static Interceptors interceptors() {
    List<Interceptor> all = new ArrayList<>(AndroidInterceptors.all());
    all.removeIf(AndroidInterceptors.SystemTimeInterceptor.class::isInstance);
    all.add(new RealTime());
    return new Interceptors(all);
  }
}
