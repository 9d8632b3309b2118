package dev.droidproof.host.process;

import android.os.Handler;
import android.os.Looper;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;

public final class MainThread {

  private MainThread() {}

  public static <T> Future<T> post(Callable<T> work) {
    FutureTask<T> task = new FutureTask<>(work);
    new Handler(Looper.getMainLooper()).post(task);
    return task;
  }

  public static <T> T call(Callable<T> work) throws ExecutionException, InterruptedException {
    return post(work).get();
  }
}
