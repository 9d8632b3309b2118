/** The few androidx.test classes that Robolectric calls. The real library is not on Maven Central. */
package androidx.test;
