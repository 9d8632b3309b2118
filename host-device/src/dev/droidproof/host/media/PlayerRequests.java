package dev.droidproof.host.media;

import android.os.Parcel;
import dev.droidproof.host.Settings;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** The requests that MediaPlayer's Java sends in parcels. */
final class PlayerRequests {

  private static final int GET_TRACK_INFO = 1;
  private static final int SELECT_TRACK = 4;
  private static final int DESELECT_TRACK = 5;
  private static final int SET_VIDEO_SCALING_MODE = 6;
  private static final int GET_SELECTED_TRACK = 7;
  private static final int FIRST_LEVEL_WITH_HAPTICS = 34;

  private PlayerRequests() {}

  static int answer(Parcel request, Parcel reply, Engine engine) {
    PacketFeed.Contents contents = engine.contents();
    List<Track> tracks = contents == null ? List.of() : contents.tracks();
    request.setDataPosition(0);
    request.enforceInterface("android.media.IMediaPlayer");
    int kind = request.readInt();
    switch (kind) {
      case GET_TRACK_INFO -> {
        reply.writeInt(tracks.size());
        tracks.forEach(track -> write(track, reply));
      }
      case GET_SELECTED_TRACK -> reply.writeInt(selected(tracks, request.readInt(), engine));
      case SELECT_TRACK, DESELECT_TRACK -> {
        int index = request.readInt();
        if (index < 0 || index >= tracks.size()) {
          return Status.INVALID_OPERATION;
        }
        if (kind == DESELECT_TRACK) {
          return engine.deselect(tracks.get(index)) ? Status.OK : Status.INVALID_OPERATION;
        }
        engine.select(tracks.get(index));
      }
      case SET_VIDEO_SCALING_MODE -> {
        // A TextureView stretches its frames whatever the scaling mode.
      }
      default -> {
        return Status.INVALID_OPERATION;
      }
    }
    return Status.OK;
  }

  /** Its place among the tracks, or -1. */
  private static int selected(List<Track> tracks, int type, Engine engine) {
    return IntStream.range(0, tracks.size())
      .filter(index -> tracks.get(index).type() == type && engine.isSelected(tracks.get(index)))
      .findFirst()
      .orElse(-1);
  }

  /** In the form that TrackInfo reads. */
  private static void write(Track track, Parcel reply) {
    reply.writeInt(1);
    reply.writeInt(track.type());
    reply.writeString(Objects.requireNonNullElse(track.mime(), "application/octet-stream"));
    reply.writeString(track.language());
    if (track.isAudio() && Settings.API_LEVEL >= FIRST_LEVEL_WITH_HAPTICS) {
      // No haptic channels. An older level would take this for the start of the next track.
      reply.writeInt(0);
    }
  }
}
