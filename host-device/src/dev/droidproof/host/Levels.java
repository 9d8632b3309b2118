package dev.droidproof.host;

/**
 * Marks code that names what only some API levels have. Its callers test {@link Settings#API_LEVEL}, and
 * test/unit/host-linkage.test.ts holds all other code to every level. On a shadow, minSdk and maxSdk say the same.
 */
public @interface Levels {
  int from() default 0;

  int to() default Integer.MAX_VALUE;
}
