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

export interface AudioClip {
  file: string;
  durationMs: number;
}

const SIZE = { width: 320, height: 240 };

// What scripts/make-clips.ts makes, and so what specs may expect.

export const clips = {
  h264: { file: 'h264-30fps.mp4', ...SIZE, fps: 30, frames: 60, keyFrameInterval: 30 },
  h264At60: { file: 'h264-60fps.mp4', ...SIZE, fps: 60, frames: 120, keyFrameInterval: 60 },
  vp9: { file: 'vp9-30fps.webm', ...SIZE, fps: 30, frames: 60, keyFrameInterval: 30 },
  vp9At60: { file: 'vp9-60fps.webm', ...SIZE, fps: 60, frames: 120, keyFrameInterval: 60 },
  /** Key frames at 0, 2, 4 and 6 s. */
  sparseKeyFrames: { file: 'h264-sparse-key-frames.mp4', ...SIZE, fps: 30, frames: 240, keyFrameInterval: 60 },
} satisfies Record<string, VideoClip>;

export const sounds = {
  mp3: { file: 'tone.mp3', durationMs: 2000 },
  aac: { file: 'tone.m4a', durationMs: 2000 },
  opus: { file: 'tone-opus.ogg', durationMs: 2000 },
  wav: { file: 'tone.wav', durationMs: 2000 },
  /** Also the raw resource `blip`. */
  blip: { file: 'blip.wav', durationMs: 120 },
  /** At a constant bit rate with no header, so that its duration can be known only from its size. */
  long: { file: 'long.mp3', durationMs: 30_000 },
  /** AAC in an MPEG transport stream, for HTTP Live Streaming. */
  transportStream: { file: 'stream.mpegts', durationMs: 12_000 },
} satisfies Record<string, AudioClip>;
