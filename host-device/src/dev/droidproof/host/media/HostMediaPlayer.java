package dev.droidproof.host.media;

import android.media.MediaDataSource;
import android.media.MediaPlayer;
import android.media.PlaybackParams;
import android.media.SyncParams;
import android.net.Uri;
import android.os.IBinder;
import android.os.Parcel;
import android.os.PersistableBundle;
import android.view.Surface;
import dev.droidproof.host.graphics.BufferQueue;
import dev.droidproof.host.graphics.HostSurface;
import dev.droidproof.host.os.DeviceFiles;
import java.io.FileDescriptor;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.HttpCookie;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import org.robolectric.annotation.Filter;
import org.robolectric.annotation.Implementation;
import org.robolectric.annotation.Implements;
import org.robolectric.annotation.RealObject;
import org.robolectric.shadow.api.Shadow;
import org.robolectric.util.ReflectionHelpers;
import org.robolectric.util.ReflectionHelpers.ClassParameter;

/** MediaPlayer's JNI layer: checks arguments, and turns a bad status into an exception or an error callback. */
@Implements(MediaPlayer.class)
public class HostMediaPlayer {

  @RealObject
  private MediaPlayer player;

  private volatile PlayerStates states;
  private BufferQueue surface;
  private PlayerSettings settings;

  @Implementation
  protected static void native_init() {}

  @Implementation(maxSdk = 30)
  protected void native_setup(Object weakSelf) {
    native_setup(weakSelf, null, 0);
  }

  @Implementation(minSdk = 31, maxSdk = 33)
  protected void native_setup(Object weakSelf, Parcel attribution) {
    native_setup(weakSelf, attribution, 0);
  }

  @Implementation(minSdk = 34)
  protected void native_setup(Object weakSelf, Parcel attribution, int audioSession) {
    settings = new PlayerSettings(audioSession);
    states = new PlayerStates(settings, event -> post(weakSelf, event));
    // The Java side drops events while this is 0.
    ReflectionHelpers.setField(player, "mNativeContext", 1L);
  }

  /** Runs before AOSP's method, which opens the path itself. */
  @Filter
  protected void setDataSource(String path, String[] keys, String[] values, List<HttpCookie> cookies)
    throws IOException {
    Uri uri = Uri.parse(path);
    String file = uri.getScheme() == null ? path : "file".equals(uri.getScheme()) ? uri.getPath() : null;
    if (file != null && !DeviceFiles.contains(file)) {
      throw new FileNotFoundException(file + ": open failed: ENOENT (No such file or directory)");
    }
  }

  @Implementation
  protected void _setDataSource(FileDescriptor descriptor, long offset, long length) throws IOException {
    PlayerStates target = states();
    if (descriptor == null) {
      throw new IllegalArgumentException();
    }
    throwOnFailure(target.setSource(FileRange.open(descriptor, offset, length)), "setDataSourceFD failed.");
  }

  @Implementation
  protected void _setDataSource(MediaDataSource source) {
    PlayerStates target = states();
    if (source == null) {
      throw new IllegalArgumentException();
    }
    throwOnRefusal(target.setSource(new AppDataSource(source)));
  }

  @Implementation
  protected void nativeSetDataSource(IBinder httpService, String url, String[] keys, String[] values)
    throws IOException {
    StringBuilder headers = new StringBuilder();
    for (int i = 0; keys != null && i < keys.length; i++) {
      headers.append(keys[i]).append(": ").append(values[i]).append("\r\n");
    }
    ByteSource other = url.startsWith("data:") ? new DataUriSource(url) : null;
    throwOnFailure(
      states().setSource(httpService == null ? other : remoteSource(url, headers.toString())),
      "setDataSource failed."
    );
  }

  private static ByteSource remoteSource(String url, String headers) {
    return HlsSource.isFor(url) ? new HlsSource(url, headers) : new HttpSource(url, headers);
  }

  @Implementation
  protected void _setVideoSurface(Surface target) {
    PlayerStates current = states();
    if (target != null && !target.isValid()) {
      throw new IllegalArgumentException("The surface has been released");
    }
    surface = target == null ? null : HostSurface.queueOf(target);
    current.setSurface(surface);
  }

  @Implementation(maxSdk = 33)
  protected void _prepare() throws IOException, InterruptedException {
    _prepare(null);
  }

  @Implementation(minSdk = 34)
  protected int _prepare(Parcel playerId) throws IOException, InterruptedException {
    // A surface that was set before the source has not reached the engine yet.
    states().setSurface(surface);
    throwOnFailure(states().prepare(), "Prepare failed.");
    return Status.OK;
  }

  @Implementation(maxSdk = 33)
  protected void prepareAsync() throws IOException {
    _prepareAsync(null);
  }

  @Implementation(minSdk = 34)
  protected int _prepareAsync(Parcel playerId) throws IOException {
    states().setSurface(surface);
    throwOnFailure(states().prepareAsync(), "Prepare Async failed.");
    return Status.OK;
  }

  @Implementation
  protected void _start() {
    reportFailure(states().start());
  }

  @Implementation
  protected void _pause() {
    reportFailure(states().pause());
  }

  @Implementation
  protected void _stop() {
    reportFailure(states().stop());
  }

  @Implementation
  protected void _seekTo(long millis, int mode) {
    reportFailure(states().seek((int) millis, mode));
  }

  @Implementation(minSdk = 28)
  protected void _notifyAt(long mediaTimeUs) {
    Engine engine = states().engine();
    if (engine != null) {
      engine.notifyAt(mediaTimeUs);
    }
  }

  @Implementation
  protected boolean isPlaying() {
    return states().isPlaying();
  }

  @Implementation
  protected int getDuration() {
    return readIf(PlayerStates::hasDuration, PlayerStates::durationMs);
  }

  @Implementation
  protected int getCurrentPosition() {
    return readIf(current -> current.engine() != null, PlayerStates::positionMs);
  }

  @Implementation
  protected int getVideoWidth() {
    return states().videoWidth();
  }

  @Implementation
  protected int getVideoHeight() {
    return states().videoHeight();
  }

  @Implementation
  protected void setLooping(boolean looping) {
    states().setLooping(looping);
  }

  @Implementation
  protected boolean isLooping() {
    return states().isLooping();
  }

  @Implementation
  protected int getAudioSessionId() {
    states();
    return settings.sessionId;
  }

  @Implementation
  protected void _setVolume(float left, float right) {
    states();
    settings.setVolume(left, right);
  }

  @Implementation
  protected void _setAuxEffectSendLevel(float level) {
    states();
  }

  @Implementation(maxSdk = 30)
  protected void setAudioSessionId(int sessionId) {
    native_setAudioSessionId(sessionId);
  }

  @Implementation(minSdk = 31)
  protected void native_setAudioSessionId(int sessionId) {
    settings.sessionId = require(states().isIdle()) ? sessionId : settings.sessionId;
  }

  @Implementation
  protected void _setAudioStreamType(int type) {
    if (require(!states().isPrepared() || type == settings.streamType)) {
      settings.streamType = type;
    }
  }

  @Implementation
  protected int _getAudioStreamType() {
    return settings.streamType;
  }

  /** Its one use is audio attributes, which a prepared player ignores. */
  @Implementation
  protected boolean setParameter(int key, Parcel value) {
    return !states().isPrepared();
  }

  @Implementation
  protected void attachAuxEffect(int effect) {
    require(states().acceptsRequests());
  }

  @Implementation
  protected void setPlaybackParams(PlaybackParams params) {
    Engine engine = requireEngine();
    if (!ParamsFields.isEmpty(params)) {
      float speed = ParamsFields.valueOr(params, "SET_SPEED", "mSpeed", engine.speed());
      float pitch = ParamsFields.valueOr(params, "SET_PITCH", "mPitch", engine.sound().pitch());
      throwOnRefusal(states().setRate(speed, pitch));
    }
  }

  @Implementation
  protected PlaybackParams getPlaybackParams() {
    Engine engine = requireEngine();
    return new PlaybackParams().allowDefaults().setSpeed(engine.speed()).setPitch(engine.sound().pitch());
  }

  @Implementation
  protected void setSyncParams(SyncParams params) {
    throwOnRefusal(requireEngine().sync().set(params));
  }

  @Implementation
  protected SyncParams getSyncParams() {
    return requireEngine().sync().get();
  }

  @Implementation
  protected void setNextMediaPlayer(MediaPlayer next) {
    PlayerStates following = next == null ? null : Shadow.<HostMediaPlayer>extract(next).states();
    throwOnRefusal(states() == following ? Status.BAD_VALUE : states().setNext(following));
  }

  @Implementation
  protected PersistableBundle native_getMetrics() {
    Engine engine = states().engine();
    return engine == null ? null : engine.metrics();
  }

  @Implementation(minSdk = 28)
  protected void native_enableDeviceCallback(boolean enabled) {}

  @Implementation
  protected int native_invoke(Parcel request, Parcel reply) {
    Engine engine = states().engine();
    if (engine == null || !states().acceptsRequests()) {
      return Status.INVALID_OPERATION;
    }
    return PlayerRequests.answer(request, reply, engine);
  }

  @Implementation
  protected void _reset() {
    states().reset();
  }

  @Implementation
  protected void _release() {
    PlayerStates released = states;
    states = null;
    ReflectionHelpers.setField(player, "mNativeContext", 0L);
    if (released != null) {
      released.reset();
    }
  }

  @Implementation
  protected void native_finalize() {
    _release();
  }

  private PlayerStates states() {
    PlayerStates current = states;
    if (current == null) {
      throw new IllegalStateException();
    }
    return current;
  }

  private Engine requireEngine() {
    Engine engine = states().engine();
    throwOnRefusal(engine == null ? Status.INVALID_OPERATION : Status.OK);
    return engine;
  }

  /** Under one lock, as on Android: the framework asks from the looper's thread while the app may be releasing. */
  private int readIf(Predicate<PlayerStates> isValid, ToIntFunction<PlayerStates> read) {
    PlayerStates current = states();
    synchronized (current) {
      return require(isValid.test(current)) ? read.applyAsInt(current) : 0;
    }
  }

  private boolean require(boolean validState) {
    reportFailure(validState ? Status.OK : Status.INVALID_OPERATION);
    return validState;
  }

  private void reportFailure(int status) {
    if (status != Status.OK) {
      states().reportError(status);
    }
  }

  private static void throwOnRefusal(int status) {
    if (status != Status.OK) {
      throw status == Status.INVALID_OPERATION ? new IllegalStateException() : new IllegalArgumentException();
    }
  }

  private static void throwOnFailure(int status, String message) throws IOException {
    if (status == Status.INVALID_OPERATION) {
      throw new IllegalStateException();
    }
    if (status != Status.OK) {
      throw new IOException(String.format("%s: status=0x%X", message, status));
    }
  }

  private static void post(Object weakSelf, Event event) {
    ReflectionHelpers.callStaticMethod(
      MediaPlayer.class,
      "postEventFromNative",
      ClassParameter.from(Object.class, weakSelf),
      ClassParameter.from(int.class, event.what()),
      ClassParameter.from(int.class, event.first()),
      ClassParameter.from(int.class, event.second()),
      ClassParameter.from(Object.class, event.details())
    );
  }
}
