import { beepClip, CLIP_HERTZ, soundClips } from '../../../src/measure/sound/sound-clips.js';
import { AAC, H264, INDEX_FIRST, numberedVideo, type Recipes, tone } from '../recipe.js';

const { scale, leadIn } = soundClips;
const { beep, fps, frames } = beepClip;

export const recipes: Recipes = {
  [scale.file]: (studio) =>
    studio.encode([
      ...scale.hertz.flatMap((hertz) => tone(hertz, scale.stepMs / 1000, 44100)),
      ...['-filter_complex', `concat=n=${scale.hertz.length}:v=0:a=1`, ...AAC, ...INDEX_FIRST],
    ]),
  [leadIn.file]: (studio) => studio.encode(tone(CLIP_HERTZ, leadIn.durationMs / 1000, 16000)),
  [beepClip.file]: numberedVideo(beepClip, [
    ...tone(beep.hertz, beep.durationMs / 1000, 44100),
    ...['-af', `adelay=${(1000 * beep.frame) / fps},apad=whole_dur=${frames / fps}`, ...H264, ...AAC, ...INDEX_FIRST],
  ]),
};
