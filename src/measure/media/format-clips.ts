import type { AudioClip, VideoClip } from './clips.js';

// What scripts/clips/recipes/formats.ts makes.

/** The type of the decoder that a player needs for a clip. */
export interface NeedsDecoder {
  mime: string;
}

/** A video whose header says to turn it, or that its pixels are not square. Every frame of it is frame 0. */
export interface ShapedClip extends VideoClip {
  /** Clockwise. */
  degrees: 0 | 90 | 180 | 270;
  pixelShape: [across: number, down: number];
}

const SHORT = { width: 320, height: 240, fps: 15, frames: 9, keyFrameInterval: 3 };

/** They have no sound, which would go ahead without a decoder that is slow to start. */
export const formatClips = {
  /** Baseline H.263 has only five sizes. */
  h263: { ...SHORT, file: 'format-h263.3gp', mime: 'video/3gpp', width: 176, height: 144 },
  /** With frames that are stored out of order. */
  hevc: { ...SHORT, file: 'format-hevc.mp4', mime: 'video/hevc', keyFrameInterval: 9 },
  /** Each key frame begins a fragment. */
  fragmented: { ...SHORT, file: 'format-fragmented.mp4', mime: 'video/avc' },
  transportStream: { ...SHORT, file: 'format-h264.mpegts', mime: 'video/avc' },
} satisfies Record<string, VideoClip & NeedsDecoder>;

/** Each at a pitch of its own. */
export const formatSounds = {
  amrNarrow: { file: 'format-narrow.amr', mime: 'audio/3gpp', durationMs: 600, hertz: 500 },
  amrWide: { file: 'format-wide.awb', mime: 'audio/amr-wb', durationMs: 600, hertz: 750 },
  /** Android's extractor decodes it, so it plays on a level that lists no FLAC decoder. */
  flac: { file: 'format-lossless.flac', mime: 'audio/raw', durationMs: 600, hertz: 1000 },
} satisfies Record<string, AudioClip & NeedsDecoder & { hertz: number }>;

const STILL = { width: 240, height: 160, fps: 30, frames: 3, keyFrameInterval: 3 };

export const shapedClips = {
  turned90: { ...STILL, file: 'shape-turned-90.mp4', degrees: 90, pixelShape: [1, 1] },
  turned180: { ...STILL, file: 'shape-turned-180.mp4', degrees: 180, pixelShape: [1, 1] },
  turned270: { ...STILL, file: 'shape-turned-270.mp4', degrees: 270, pixelShape: [1, 1] },
  wide: { ...STILL, file: 'shape-wide.mp4', degrees: 0, pixelShape: [3, 2] },
  narrow: { ...STILL, file: 'shape-narrow.mp4', degrees: 0, pixelShape: [1, 2] },
  wideTurned: { ...STILL, file: 'shape-wide-turned.mp4', degrees: 90, pixelShape: [3, 2] },
} satisfies Record<string, ShapedClip>;
