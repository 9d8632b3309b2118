import android.app.Activity;
import android.media.AudioAttributes;
import android.media.AudioFormat;
import android.media.AudioManager;
import android.media.AudioTrack;
import android.media.MediaPlayer;
import android.media.PlaybackParams;
import android.media.audiofx.Visualizer;
import android.os.Bundle;
import android.os.SystemClock;
import android.util.Log;
import java.io.ByteArrayOutputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import org.robolectric.shadow.api.Shadow;
import org.robolectric.util.ReflectionHelpers;

/**
 * An app that plays each case of `cases.txt` in its folder, and saves all that goes through the session's effect. Captures
 * would have holes on a busy machine. A case is a name and then calls, such as `play=a.wav` and `speed=2`.
 */
public final class SoundProbe extends Activity {

  /** Longer than the last sound takes to come out once its player is complete. */
  private static final long TAIL_MS = 100;

  private final Path folder = Path.of(System.getProperty("droidproof.classes"));

  @Override
  protected void onCreate(Bundle state) {
    super.onCreate(state);
    attempt("without permission", () -> new Visualizer(newSession()));
    new Thread(() -> attempt("done", this::playAll)).start();
  }

  private String playAll() throws Exception {
    while (checkSelfPermission("android.permission.RECORD_AUDIO") != 0) {
      SystemClock.sleep(10);
    }
    attempt("output mix", () -> new Visualizer(0));
    attempt("vectors of 28", () -> EffectVectors.at(28));
    attempt("vectors of 29", () -> EffectVectors.at(29));
    attempt("control", this::passControl);
    List<String> cases = Files.readAllLines(folder.resolve("cases.txt"));
    // A next player has half a second to start in, so it is not among the first to load the classes.
    hearTogether(
      cases
        .stream()
        .filter(line -> !line.contains("next="))
        .toList()
    );
    hearTogether(
      cases
        .stream()
        .filter(line -> line.contains("next="))
        .toList()
    );
    return "yes";
  }

  private void hearTogether(List<String> cases) throws InterruptedException {
    List<Thread> threads = new ArrayList<>();
    for (String line : cases) {
      List<String> words = List.of(line.split(" "));
      threads.add(new Thread(() -> attempt(words.get(0), () -> hear(words.get(0), words.subList(1, words.size())))));
    }
    threads.forEach(Thread::start);
    for (Thread thread : threads) {
      thread.join();
    }
  }

  private List<Object> passControl() {
    int session = newSession();
    Visualizer first = new Visualizer(session);
    List<Object> answers = new ArrayList<>(List.of(first.setCaptureSize(256)));
    first.setEnabled(true);
    Visualizer second = new Visualizer(session);
    answers.addAll(List.of(second.getEnabled(), second.getCaptureSize(), first.getWaveForm(new byte[256])));
    second.release();
    answers.add(first.getEnabled());
    first.release();
    return answers;
  }

  private String hear(String name, List<String> calls) throws Exception {
    int session = newSession();
    Visualizer visualizer = new Visualizer(session);
    visualizer.setScalingMode(Visualizer.SCALING_MODE_AS_PLAYED);
    visualizer.setEnabled(true);
    FutureTask<Void> playing = new FutureTask<>(() -> {
      if (calls.isEmpty()) {
        playTrack(session);
      } else {
        play(session, calls);
      }
      return null;
    });
    new Thread(playing).start();
    Object shadow = Shadow.extract(visualizer);
    Object effect = ReflectionHelpers.getField(ReflectionHelpers.getField(shadow, "session"), "effect");
    byte[] ring = ReflectionHelpers.getField(effect, "ring");
    ByteArrayOutputStream heard = new ByteArrayOutputStream();
    for (boolean isOver = false; !isOver; SystemClock.sleep(TAIL_MS)) {
      isOver = playing.isDone();
      synchronized (ReflectionHelpers.<Object>getField(shadow, "mixer")) {
        visualizer.getWaveForm(new byte[visualizer.getCaptureSize()]);
        int written = ReflectionHelpers.getField(effect, "written");
        while (heard.size() % ring.length != written) {
          heard.write(ring[heard.size() % ring.length]);
        }
      }
    }
    playing.get();
    Files.write(folder.resolve(name + ".heard"), heard.toByteArray());
    visualizer.release();
    return "heard";
  }

  private void play(int session, List<String> calls) throws Exception {
    List<MediaPlayer> players = new ArrayList<>();
    PlaybackParams params = new PlaybackParams().setSpeed(1);
    for (String call : calls) {
      String value = call.split("=")[1];
      switch (call.split("=")[0]) {
        case "play" -> players.add(prepared(value, session));
        case "next" -> {
          // In a session of its own, which an AudioTrack that is handed on does not join.
          players.add(prepared(value, newSession()));
          players.getFirst().setNextMediaPlayer(players.getLast());
        }
        case "speed" -> params.setSpeed(Float.parseFloat(value));
        case "pitch" -> params.setPitch(Float.parseFloat(value));
        case "volume" -> players.getLast().setVolume(Float.parseFloat(value), Float.parseFloat(value));
        case "seek" -> players.getLast().seekTo(Integer.parseInt(value));
        default -> throw new IllegalArgumentException(call);
      }
    }
    CountDownLatch completed = new CountDownLatch(1);
    players.getLast().setOnCompletionListener(player -> completed.countDown());
    players.getFirst().setPlaybackParams(params);
    completed.await();
    SystemClock.sleep(TAIL_MS);
    players.forEach(MediaPlayer::release);
  }

  private void playTrack(int session) {
    short[] level = new short[4800];
    Arrays.fill(level, (short) 8192);
    AudioFormat format = new AudioFormat.Builder()
      .setEncoding(AudioFormat.ENCODING_PCM_16BIT)
      .setSampleRate(48_000)
      .setChannelMask(AudioFormat.CHANNEL_OUT_MONO)
      .build();
    AudioAttributes attributes = new AudioAttributes.Builder().build();
    AudioTrack track = new AudioTrack(attributes, format, level.length * 2, AudioTrack.MODE_STATIC, session);
    track.write(level, 0, level.length);
    track.play();
    SystemClock.sleep(2 * TAIL_MS);
    track.release();
  }

  private MediaPlayer prepared(String clip, int session) throws IOException {
    MediaPlayer player = new MediaPlayer();
    player.setAudioSessionId(session);
    try (FileInputStream file = new FileInputStream(folder.resolve(clip).toFile())) {
      player.setDataSource(file.getFD());
    }
    player.prepare();
    return player;
  }

  private int newSession() {
    return getSystemService(AudioManager.class).generateAudioSessionId();
  }

  private static void attempt(String name, Callable<?> call) {
    try {
      Log.i("SoundProbe", name + ": " + call.call());
    } catch (Throwable e) {
      Log.i("SoundProbe", name + ": " + e, e);
    }
  }
}
