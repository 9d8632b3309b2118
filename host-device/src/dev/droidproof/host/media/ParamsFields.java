package dev.droidproof.host.media;

import org.robolectric.util.ReflectionHelpers;

/** Reads PlaybackParams and SyncParams as JNI does. Their getters throw for a value that was never set. */
final class ParamsFields {

  private ParamsFields() {}

  static boolean isEmpty(Object params) {
    return ReflectionHelpers.<Integer>getField(params, "mSet") == 0;
  }

  /** `flag` names the constant that marks the field as set. */
  static <T> T valueOr(Object params, String flag, String field, T unset) {
    int set = ReflectionHelpers.getField(params, "mSet");
    int bit = ReflectionHelpers.getStaticField(params.getClass(), flag);
    return (set & bit) == 0 ? unset : ReflectionHelpers.getField(params, field);
  }
}
