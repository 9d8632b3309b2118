import type { AudioClip, VideoClip } from '../media/clips.js';

// What scripts/clips/recipes/sound.ts makes, and so what specs may expect.

/** The pitch of every clip in `sounds`, and of the H.264 ones in `clips`. */
export const CLIP_HERTZ = 440;
/** Of the announcer's four sounds. */
export const ANNOUNCEMENT = { hertz: [523, 659, 784, 1047], soundMs: 300 };

export const soundClips = {
  /** One tone after another, each a major third higher, so that a whole tone's error lands on none of them. */
  scale: { file: 'scale.m4a', durationMs: 8000, stepMs: 1000, hertz: [330, 415, 523, 659, 831, 1047, 1319, 1661] },
  /** In the announcer's format, so that one of its sounds can take over the track, and longer than a track's buffer. */
  leadIn: { file: 'lead-in.wav', durationMs: 600 },
} satisfies Record<string, AudioClip & Record<string, unknown>>;

/** Silent, but for a beep that begins with one of its numbered frames. */
export const beepClip = {
  ...({ file: 'beep.mp4', width: 320, height: 240, fps: 30, frames: 60, keyFrameInterval: 30 } satisfies VideoClip),
  beep: { frame: 9, hertz: 880, durationMs: 300 },
};
