import { clips, sounds, type VideoClip } from '../../../src/measure/media/clips.js';
import { ANNOUNCEMENT, CLIP_HERTZ } from '../../../src/measure/sound/sound-clips.js';
import { AAC, H264, INDEX_FIRST, numberedVideo, type Recipe, type Recipes, tone } from '../recipe.js';

const SOUND_FORMATS: Record<keyof typeof sounds, [sampleRate: number, ...options: string[]]> = {
  mp3: [44100, '-b:a', '48k'],
  aac: [44100, ...AAC, ...INDEX_FIRST],
  opus: [48000, '-c:a', 'libopus', '-b:a', '24k'],
  wav: [16000],
  blip: [16000],
  long: [44100, '-b:a', '32k', '-write_xing', '0', '-id3v2_version', '0'],
  transportStream: [44100, ...AAC, '-f', 'mpegts', '-muxrate', '150k'],
};

function video(clip: VideoClip): Recipe {
  // Profile 0, which Android's software decoder takes from API 24.
  const vp9 = ['-c:v', 'libvpx-vp9', '-crf', '20', '-b:v', '0', '-auto-alt-ref', '0'];
  return numberedVideo(
    clip,
    clip.file.endsWith('.webm')
      ? [...vp9, '-keyint_min', `${clip.keyFrameInterval}`]
      : [...tone(CLIP_HERTZ, clip.frames / clip.fps, 44100), ...H264, ...AAC, ...INDEX_FIRST],
  );
}

export const recipes: Recipes = {};
for (const clip of Object.values(clips)) recipes[clip.file] = video(clip);
for (const [name, { file, durationMs }] of Object.entries(sounds)) {
  const [sampleRate, ...options] = SOUND_FORMATS[name as keyof typeof sounds];
  recipes[file] = (studio) => studio.encode([...tone(CLIP_HERTZ, durationMs / 1000, sampleRate), ...options]);
}
for (const [index, hertz] of ANNOUNCEMENT.hertz.entries()) {
  recipes[`announcement-${index + 1}.wav`] = (studio) => studio.encode(tone(hertz, ANNOUNCEMENT.soundMs / 1000, 16000));
}
