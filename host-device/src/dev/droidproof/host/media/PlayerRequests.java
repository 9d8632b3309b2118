package dev.droidproof.host.media;

import android.media.MediaPlayer.TrackInfo;
import android.os.Parcel;
import java.util.List;
import java.util.Objects;

/** The requests that MediaPlayer's Java sends in parcels. */
final class PlayerRequests {

  private static final int GET_TRACK_INFO = 1;
  private static final int SET_VIDEO_SCALING_MODE = 6;

  private PlayerRequests() {}

  static int answer(Parcel request, Parcel reply, List<Track> tracks) {
    request.setDataPosition(0);
    request.enforceInterface("android.media.IMediaPlayer");
    int method = request.readInt();
    if (method == GET_TRACK_INFO) {
      reply.writeInt(tracks.size());
      tracks.forEach(track -> write(track, reply));
    }
    // A TextureView stretches its frames whatever the scaling mode.
    return method == GET_TRACK_INFO || method == SET_VIDEO_SCALING_MODE ? Status.OK : Status.INVALID_OPERATION;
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
