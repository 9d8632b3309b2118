package dev.droidproof.host.media;

import static org.bytedeco.ffmpeg.global.avcodec.avcodec_descriptor_next;
import static org.bytedeco.ffmpeg.global.avcodec.avcodec_find_decoder;

import android.media.MediaCodecInfo;
import android.media.MediaCodecInfo.CodecCapabilities;
import android.media.MediaCodecList;
import android.media.MediaFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.bytedeco.ffmpeg.avcodec.AVCodec;
import org.bytedeco.ffmpeg.avcodec.AVCodecDescriptor;
import org.robolectric.annotation.Implementation;
import org.robolectric.annotation.Implements;
import org.robolectric.shadows.MediaCodecInfoBuilder;
import org.robolectric.shadows.MediaCodecInfoBuilder.CodecCapabilitiesBuilder;

/** Lists the decoders that the engine would open: those that FFmpeg has, for the codecs that a {@link Track} may have. */
@Implements(MediaCodecList.class)
public class HostCodecList {

  private static List<MediaCodecInfo> decoders;

  @Implementation
  protected static void native_init() {}

  /** MediaCodecList calls this once, before it asks for any of them. */
  @Implementation
  protected static int native_getCodecCount() {
    Map<String, MediaCodecInfo> byType = new LinkedHashMap<>();
    for (AVCodecDescriptor at = avcodec_descriptor_next(null); at != null; at = avcodec_descriptor_next(at)) {
      String type = Track.mimeOf(at.id());
      boolean isPlayed = type != null && (type.startsWith("audio/") || type.startsWith("video/"));
      AVCodec decoder = isPlayed ? avcodec_find_decoder(at.id()) : null;
      if (decoder != null && !byType.containsKey(type)) {
        byType.put(type, describe("ffmpeg." + decoder.name().getString(), type));
      }
    }
    decoders = List.copyOf(byType.values());
    return decoders.size();
  }

  @Implementation
  protected static MediaCodecInfo getNewCodecInfoAt(int index) {
    return decoders.get(index);
  }

  private static MediaCodecInfo describe(String name, String type) {
    MediaFormat format = new MediaFormat();
    format.setString(MediaFormat.KEY_MIME, type);
    CodecCapabilitiesBuilder capabilities = CodecCapabilitiesBuilder.newBuilder().setMediaFormat(format);
    if (type.startsWith("video/")) {
      capabilities.setColorFormats(new int[] { CodecCapabilities.COLOR_FormatYUV420Flexible });
    }
    return MediaCodecInfoBuilder.newBuilder()
      .setName(name)
      .setIsSoftwareOnly(true)
      .setCapabilities(capabilities.build())
      .build();
  }
}
