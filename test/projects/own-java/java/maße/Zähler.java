package com.example;

import android.content.Context;
import android.opengl.ETC1;
import android.os.Looper;
import android.view.View;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

public class Zähler implements AutoCloseable {

  public interface Listener {
    void onCount(int count, String word);
  }

  public static int closed;
  private int count;

  public void count(char letter, Listener listener) {
    listener.onCount(++count, "größe " + letter);
  }

  public static List<String> sorted(List<String> words, Comparator<String> order) {
    List<String> copy = new ArrayList<>(words);
    Collections.sort(copy, order);
    return copy;
  }

  public static Set<String> unlisted() {
    return new HashSet<>();
  }

  public static int parse(String text) {
    return Integer.parseInt(text);
  }

  public static void crash() {
    new Thread() {
      @Override
      public void run() {
        throw new IllegalStateException("late");
      }
    }.start();
  }

  public static int compressedSize() {
    return ETC1.getEncodedDataSize(4, 4);
  }

  public static double sum(Long whole, Float fraction) {
    return whole + fraction;
  }

  public static native void ownNative();

  public static ClassLoader loader() {
    return Zähler.class.getClassLoader();
  }

  @Override
  public void close() {
    closed++;
  }

  public static class Broken {

    private static final int VALUE = parse("never");

    public static int value() {
      return VALUE;
    }
  }

  public static class Compressed {

    private static final int SIZE = compressedSize();

    public static int size() {
      return SIZE;
    }
  }

  public static class Shared {

    public static final Zähler COUNTER = new Zähler();
  }

  public static class Loader extends ClassLoader {}

  public static class Path extends java.io.File {

    public Path() {
      super("path");
    }
  }

  public static class Player extends android.media.MediaPlayer {}

  public static class Microphone extends android.media.MediaRecorder {}

  public static class Dial extends View {

    public final boolean wasMadeOnMain = Looper.myLooper() == Looper.getMainLooper();

    public Dial(Context context) {
      super(context);
    }
  }
}
