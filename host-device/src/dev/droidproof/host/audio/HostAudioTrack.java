package dev.droidproof.host.audio;

import android.media.AudioFormat;
import android.media.AudioTrack;
import android.os.Parcel;
import org.robolectric.annotation.Implementation;
import org.robolectric.annotation.Implements;
import org.robolectric.annotation.RealObject;

/** AudioTrack's JNI layer, for 16-bit sound that is written once and then played. */
@Implements(AudioTrack.class)
public class HostAudioTrack {

  @RealObject
  private AudioTrack track;

  private SampleQueue sound;
  private Voice voice;
  private int capacity;

  @Implementation
  protected static int native_get_output_sample_rate(int streamType) {
    return Mixer.RATE;
  }

  /** The most channels that a track can have. */
  @Implementation(maxSdk = 28)
  protected static int native_get_FCC_8() {
    return 8;
  }

  @Implementation(maxSdk = 27)
  protected int native_setup(
    Object weakSelf,
    Object attributes,
    int[] rate,
    int channelMask,
    int indexMask,
    int encoding,
    int bytes,
    int mode,
    int[] session,
    long nativeTrack
  ) {
    return open(rate, encoding, bytes, mode, session);
  }

  @Implementation(minSdk = 28, maxSdk = 29)
  protected int native_setup(
    Object weakSelf,
    Object attributes,
    int[] rate,
    int channelMask,
    int indexMask,
    int encoding,
    int bytes,
    int mode,
    int[] session,
    long nativeTrack,
    boolean offload
  ) {
    return open(rate, encoding, bytes, mode, session);
  }

  @Implementation(minSdk = 30, maxSdk = 30)
  protected int native_setup(
    Object weakSelf,
    Object attributes,
    int[] rate,
    int channelMask,
    int indexMask,
    int encoding,
    int bytes,
    int mode,
    int[] session,
    long nativeTrack,
    boolean offload,
    int encapsulation,
    Object tuner
  ) {
    return open(rate, encoding, bytes, mode, session);
  }

  @Implementation(minSdk = 31, maxSdk = 33)
  protected int native_setup(
    Object weakSelf,
    Object attributes,
    int[] rate,
    int channelMask,
    int indexMask,
    int encoding,
    int bytes,
    int mode,
    int[] session,
    long nativeTrack,
    boolean offload,
    int encapsulation,
    Object tuner,
    String packageName
  ) {
    return open(rate, encoding, bytes, mode, session);
  }

  @Implementation(minSdk = 34, maxSdk = 36)
  protected int native_setup(
    Object weakSelf,
    Object attributes,
    int[] rate,
    int channelMask,
    int indexMask,
    int encoding,
    int bytes,
    int mode,
    int[] session,
    Parcel attribution,
    long nativeTrack,
    boolean offload,
    int encapsulation,
    Object tuner,
    String packageName
  ) {
    return open(rate, encoding, bytes, mode, session);
  }

  @Implementation(minSdk = 37)
  protected int native_setup(
    Object weakSelf,
    Object attributes,
    int[] rate,
    Object channelMasks,
    int encoding,
    int bytes,
    int mode,
    int[] session,
    Parcel attribution,
    long nativeTrack,
    boolean offload,
    int encapsulation,
    Object tuner,
    String packageName,
    String provenance
  ) {
    return open(rate, encoding, bytes, mode, session);
  }

  /** A rate or a session of 0 is chosen here, and handed back in its array. */
  private int open(int[] rate, int encoding, int bytes, int mode, int[] session) {
    if (mode != AudioTrack.MODE_STATIC || encoding != AudioFormat.ENCODING_PCM_16BIT || track.getChannelCount() > 2) {
      throw new UnsatisfiedLinkError(
        "The host device does not implement an AudioTrack that is not static, of 16 bits, and mono or stereo"
      );
    }
    rate[0] = rate[0] == 0 ? Mixer.RATE : rate[0];
    session[0] = session[0] == 0 ? Mixer.OUTPUT.newSessionId() : session[0];
    capacity = bytes / Short.BYTES;
    sound = new SampleQueue(rate[0], track.getChannelCount());
    voice = new Voice(session[0], sound);
    return AudioTrack.SUCCESS;
  }

  /** Each write begins at the start of the buffer. */
  @Implementation
  protected int native_write_short(short[] data, int offset, int length, int encoding, boolean blocks) {
    int count = Math.min(length, capacity);
    int frames = capacity / sound.channels();
    float[] before = sound.read(0, frames);
    float[] samples = new float[capacity];
    for (int i = 0; i < capacity; i++) {
      samples[i] = i < count ? data[offset + i] / 32_768f : before[(i * 2) / sound.channels()];
    }
    sound.put(0, frames, () -> samples);
    return count;
  }

  @Implementation
  protected void native_start() {
    if (track.getPlayState() != AudioTrack.PLAYSTATE_PLAYING) {
      voice.play(0, System.nanoTime(), 1);
    }
  }

  @Implementation
  protected void native_stop() {
    voice.play(0, System.nanoTime(), 0);
  }

  @Implementation
  protected void native_setVolume(float left, float right) {
    voice.setVolume(left, right);
  }

  @Implementation
  protected void native_release() {
    if (voice != null) {
      voice.close();
    }
  }

  @Implementation
  protected void native_finalize() {
    native_release();
  }
}
