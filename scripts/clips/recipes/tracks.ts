import type { VideoClip } from '../../../src/measure/media/clips.js';
import { multilingualClip, streamVariants, subRip } from '../../../src/measure/media/track-clips.js';
import { H264, INDEX_FIRST, numberedVideo, type Recipe, type Recipes, tone } from '../recipe.js';

const SOUND_DELAY_SECONDS = 0.2;

const multilingual: Recipe = (studio) => {
  const { sounds, texts, durationMs } = multilingualClip;
  const asUri = (text: string): string => `data:text/plain;base64,${Buffer.from(text).toString('base64')}`;
  return studio.encode([
    ...sounds.flatMap(({ hertz }) => tone(hertz, durationMs / 1000, 44100)),
    ...texts.flatMap(({ cues }) => ['-f', 'srt', '-i', asUri(subRip(cues))]),
    ...[...sounds, ...texts].flatMap(({ index, language }) => [
      ...['-map', `${index}`],
      ...[`-metadata:s:${index}`, `language=${language}`],
    ]),
    ...['-c:a', 'aac', '-b:a', '24k', '-c:s', 'mov_text', '-write_btrt', '0', ...INDEX_FIRST],
  ]);
};

/** Each frame of sound is a packet of its own, and the tables come only before key frames, where segments begin. */
function variant(clip: VideoClip): Recipe {
  return numberedVideo(clip, [
    // The encoder's lead-in would otherwise come before the first picture.
    ...['-itsoffset', `${SOUND_DELAY_SECONDS}`, ...tone(440, clip.frames / clip.fps - SOUND_DELAY_SECONDS, 8000)],
    ...[...H264, '-c:a', 'aac', '-b:a', '8k'],
    ...['-f', 'mpegts', '-pes_payload_size', '0', '-pat_period', '1000', '-sdt_period', '1000'],
  ]);
}

export const recipes: Recipes = {
  [multilingualClip.file]: multilingual,
  ...Object.fromEntries(Object.values(streamVariants).map((clip) => [clip.file, variant(clip)])),
};
