package dev.droidproof.host.media;

import android.media.MediaPlayer.TrackInfo;
import android.os.Parcel;
import java.util.List;
import java.util.Objects;

/** The requests that MediaPlayer's Java sends in parcels. */
final class PlayerRequests {

  private static final int GET_TRACK_INFO = 1;
  private static final int SET_VIDEO_SCALING_MODE = 6;
  private static final int GET_SELECTED_TRACK = 7;

  private PlayerRequests() {}

  /** The contents are null until the source has been opened. */
  static int answer(Parcel request, Parcel reply, PacketFeed.Contents contents) {
    request.setDataPosition(0);
    request.enforceInterface("android.media.IMediaPlayer");
    switch (request.readInt()) {
      case GET_TRACK_INFO -> {
        List<Track> tracks = contents == null ? List.of() : contents.tracks();
        reply.writeInt(tracks.size());
        tracks.forEach(track -> write(track, reply));
      }
      case GET_SELECTED_TRACK -> reply.writeInt(contents == null ? -1 : selected(contents, request.readInt()));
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
  private static int selected(PacketFeed.Contents contents, int type) {
    Track audio = type == TrackInfo.MEDIA_TRACK_TYPE_AUDIO ? contents.audio() : null;
    Track track = type == TrackInfo.MEDIA_TRACK_TYPE_VIDEO ? contents.video() : audio;
    return track == null ? -1 : contents.tracks().indexOf(track);
  }

  /** In the form that TrackInfo reads. */
  private static void write(Track track, Parcel reply) {
    reply.writeInt(1);
    reply.writeInt(track.isVideo() ? TrackInfo.MEDIA_TRACK_TYPE_VIDEO : TrackInfo.MEDIA_TRACK_TYPE_AUDIO);
    reply.writeString(Objects.requireNonNullElse(track.mime(), "application/octet-stream"));
    reply.writeString(track.language());
    if (!track.isVideo()) {
      // No haptic channels. Older levels read no such flag.
      reply.writeInt(0);
    }
  }
}
