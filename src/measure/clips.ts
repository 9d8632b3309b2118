/** A video in the fixture's assets. Each frame shows its number: see frame-code.ts. */
export interface VideoClip {
  file: string;
  width: number;
  height: number;
  fps: number;
  frames: number;
  /** There is a key frame at every multiple of this. */
  keyFrameInterval: number;
}

/** What scripts/make-clips.ts makes, and so what specs may expect. */
export const clips = {
  h264: { file: 'h264-30fps.mp4', width: 320, height: 240, fps: 30, frames: 60, keyFrameInterval: 30 },
} satisfies Record<string, VideoClip>;
