package dev.droidproof.host.media;

import android.media.MediaDataSource;
import android.util.Log;
import java.io.IOException;

/** An app's MediaDataSource. Once it has thrown or given a bad count, it is not read again. */
final class AppDataSource implements ByteSource {

  private static final String TAG = "JMediaDataSource";

  private final MediaDataSource source;
  private volatile boolean unusable;

  AppDataSource(MediaDataSource source) {
    this.source = source;
  }

  @Override
  public String kind() {
    return "Media";
  }

  @Override
  public long size() {
    try {
      return source.getSize();
    } catch (IOException | RuntimeException e) {
      Log.w(TAG, "An exception occurred in size()", e);
      unusable = true;
      return -1;
    }
  }

  @Override
  public int readAt(long position, byte[] buffer) throws IOException {
    if (!unusable) {
      try {
        int count = source.readAt(position, buffer, 0, buffer.length);
        if (count >= -1 && count <= buffer.length) {
          return count;
        }
        Log.w(TAG, "readAt() returned " + count + " when asked for " + buffer.length);
      } catch (IOException | RuntimeException e) {
        Log.w(TAG, "An exception occurred in readAt()", e);
      }
      unusable = true;
    }
    throw new MediaException(Status.IO, "The app's data source has failed");
  }

  @Override
  public void close() {
    unusable = true;
    try {
      source.close();
    } catch (IOException e) {
      Log.w(TAG, "An exception occurred in close()", e);
    }
  }
}
