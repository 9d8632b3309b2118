package dev.droidproof.host.process;

import dev.droidproof.host.binder.Broadcasts;
import dev.droidproof.host.binder.Services;
import dev.droidproof.host.media.Ffmpeg;
import dev.droidproof.host.os.HostLocalServerSocket;
import dev.droidproof.host.process.DeviceLink.Message;
import dev.droidproof.host.ui.Screen;
import java.util.Map;
import org.json.JSONObject;

/** What the device can ask of an app process. */
final class Commands {

  private final Screen screen = new Screen();
  private final Services services = new Services();

  Message perform(Message request) throws Exception {
    JSONObject json = request.json();
    String command = json.getString("command");
    return switch (command) {
      case "startActivity" -> {
        // A device's media server is already running when an app starts.
        Thread mediaServer = Thread.ofPlatform().name("media-load").start(Ffmpeg::load);
        screen.startActivity(json.getString("name"));
        mediaServer.join();
        yield Message.of(Map.of());
      }
      case "connect" -> Message.of(
        Map.of("accepted", HostLocalServerSocket.connect(json.getString("name"), json.getString("ticket")))
      );
      case "capture" -> screen.capture(json.getInt("bytes"));
      case "views" -> Message.of(Map.of("root", screen.views()));
      case "touch" -> {
        screen.touch(json.getBoolean("down"), (float) json.getDouble("x"), (float) json.getDouble("y"));
        yield Message.of(Map.of());
      }
      case "broadcast" -> Message.of(Map.of("result", Broadcasts.deliver(json)));
      case "bind" -> services.bind(json.getString("name"));
      case "transact" -> services.transact(json.getString("name"), json.getInt("code"), request.bytes());
      default -> throw new IllegalArgumentException("Unknown command " + command);
    };
  }
}
