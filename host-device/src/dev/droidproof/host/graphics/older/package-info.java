/** What drawing needs below API 37, where Robolectric's native libraries do less. */
package dev.droidproof.host.graphics.older;
