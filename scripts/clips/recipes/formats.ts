import { formatClips, formatSounds, type ShapedClip, shapedClips } from '../../../src/measure/media/format-clips.js';
import { H264, INDEX_FIRST, numberedVideo, type Recipe, type Recipes, tone } from '../recipe.js';

const { h263, hevc, fragmented, transportStream } = formatClips;
const { amrNarrow, amrWide, flac } = formatSounds;

/** One thread and no note of the processor, so that any machine makes the same bytes. */
const X265 = 'pools=none:frame-threads=1:info=0:bframes=2:b-adapt=0:scenecut=0:log-level=error';

function sound({ hertz, durationMs }: typeof flac, sampleRate: number, ...options: string[]): Recipe {
  return (studio) => studio.encode([...tone(hertz, durationMs / 1000, sampleRate), ...options]);
}

function shaped(clip: ShapedClip): Recipe {
  const [across, down] = clip.pixelShape;
  const aspect = `${clip.width * across}:${clip.height * down}`;
  const upright = numberedVideo(clip, [...H264, ...INDEX_FIRST, '-aspect', aspect], { isStill: true });
  // FFmpeg counts anticlockwise, and writes the turn into the header only when it copies the video.
  const turn = ['-display_rotation', `${-clip.degrees}`, '-i', '-', '-c', 'copy', ...INDEX_FIRST];
  return async (studio) => studio.encode(turn, await upright(studio));
}

// All within what the software decoders of API 24 take: H.263 Baseline at up to 384 kbit/s, HEVC Main, 16-bit FLAC.
export const recipes: Recipes = {
  [h263.file]: numberedVideo(h263, ['-c:v', 'h263', '-q:v', '8', ...INDEX_FIRST]),
  [hevc.file]: numberedVideo(
    hevc,
    ['-c:v', 'libx265', '-profile:v', 'main', '-x265-params', X265, '-tag:v', 'hvc1', ...INDEX_FIRST],
    { build: 'gpl' },
  ),
  [fragmented.file]: numberedVideo(fragmented, [...H264, '-movflags', '+frag_keyframe+empty_moov+default_base_moof']),
  [transportStream.file]: numberedVideo(transportStream, [...H264, '-f', 'mpegts']),
  [amrNarrow.file]: sound(amrNarrow, 8000, '-c:a', 'libopencore_amrnb', '-b:a', '12200'),
  [amrWide.file]: sound(amrWide, 16000, '-c:a', 'libvo_amrwbenc', '-b:a', '23850', '-f', 'amr'),
  [flac.file]: sound(flac, 44100, '-sample_fmt', 's16'),
  ...Object.fromEntries(Object.values(shapedClips).map((clip) => [clip.file, shaped(clip)])),
};
