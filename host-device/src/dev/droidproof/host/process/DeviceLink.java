package dev.droidproof.host.process;

import dev.droidproof.host.Settings;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import org.json.JSONException;
import org.json.JSONObject;

/**
 * The process's line to the device, which plays the part of logd and system_server. Frames are those of
 * src/support/channel.ts. The process only ever dials out, so it has no port for a stranger to find.
 */
public final class DeviceLink {

  /** A JSON message and the bytes beside it. */
  public record Message(JSONObject json, byte[] bytes) {
    public static Message of(Map<String, ?> fields, byte[] bytes) {
      return new Message(new JSONObject(fields), bytes);
    }

    public static Message of(Map<String, ?> fields) {
      return of(fields, new byte[0]);
    }
  }

  interface Responder {
    Message answer(Message request) throws Exception;
  }

  private static final AtomicInteger LAST_ID = new AtomicInteger();
  private static final Map<Integer, CompletableFuture<Message>> PENDING = new ConcurrentHashMap<>();
  private static Socket link;

  private DeviceLink() {}

  /** Opens a connection that the device knows by the one-time ticket that it starts with. */
  public static Socket dial(String ticket) throws IOException {
    Socket socket = new Socket(InetAddress.getByName("127.0.0.1"), Settings.number("port"));
    socket.setTcpNoDelay(true);
    socket.getOutputStream().write(ticket.getBytes(StandardCharsets.US_ASCII));
    return socket;
  }

  static void connect() throws IOException {
    link = dial(System.getenv("DROIDPROOF_TICKET"));
  }

  public static void tell(Map<String, ?> fields) {
    write(Message.of(fields));
  }

  /** Waits for the device's reply. A reply with an `error` is the caller's to interpret. */
  public static Message ask(Map<String, ?> fields, byte[] bytes) {
    int id = LAST_ID.incrementAndGet();
    CompletableFuture<Message> reply = new CompletableFuture<>();
    PENDING.put(id, reply);
    Map<String, Object> request = new HashMap<>(fields);
    request.put("id", id);
    write(Message.of(request, bytes));
    return reply.join();
  }

  static void serve(Responder responder) {
    ExecutorService answering = Executors.newCachedThreadPool(Thread.ofPlatform().name("binder-", 1).factory());
    Thread.ofPlatform()
      .name("device-link")
      .start(() -> {
        try {
          DataInputStream input = new DataInputStream(new BufferedInputStream(link.getInputStream()));
          while (true) {
            Message message = read(input);
            if (message.json().has("replyTo")) {
              PENDING.remove(message.json().getInt("replyTo")).complete(message);
            } else {
              answering.execute(() -> write(reply(responder, message)));
            }
          }
        } catch (IOException | JSONException deviceGone) {
          Runtime.getRuntime().halt(0);
        }
      });
  }

  private static Message reply(Responder responder, Message request) {
    int id = request.json().optInt("id");
    try {
      Message reply = responder.answer(request);
      reply.json().put("replyTo", id);
      return reply;
    } catch (Exception e) {
      return Message.of(Map.of("replyTo", id, "error", e.toString()));
    }
  }

  private static Message read(DataInputStream input) throws IOException, JSONException {
    int jsonLength = input.readInt();
    int bytesLength = input.readInt();
    String json = new String(input.readNBytes(jsonLength), StandardCharsets.UTF_8);
    return new Message(new JSONObject(json), input.readNBytes(bytesLength));
  }

  private static void write(Message message) {
    byte[] json = message.json().toString().getBytes(StandardCharsets.UTF_8);
    ByteBuffer head = ByteBuffer.allocate(2 * Integer.BYTES + json.length);
    head.putInt(json.length).putInt(message.bytes().length).put(json);
    synchronized (DeviceLink.class) {
      try {
        link.getOutputStream().write(head.array());
        link.getOutputStream().write(message.bytes());
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
