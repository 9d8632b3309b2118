import type { VideoClip } from '../../src/measure/media/clips.js';
import { framePicture } from '../../src/measure/media/frame-code.js';
import type { FfmpegBuild } from '../ffmpeg.js';

/** What a recipe works with. */
export interface Studio {
  /** Runs FFmpeg with these inputs and options, and gives the file that it writes. The clip's name decides the container. */
  encode(args: string[], input?: Buffer, build?: FfmpegBuild): Promise<Buffer>;
}

/** Gives the bytes of one clip. */
export type Recipe = (studio: Studio) => Promise<Buffer> | Buffer;

/** By the clip's file name. Each file in recipes/ exports one of these as `recipes`. */
export type Recipes = Record<string, Recipe>;

/** An FFmpeg input. */
export function tone(hertz: number, seconds: number, sampleRate: number): string[] {
  return ['-f', 'lavfi', '-i', `sine=frequency=${hertz}:duration=${seconds}:sample_rate=${sampleRate}`];
}

interface VideoSettings {
  /** Every frame is frame 0. */
  isStill?: boolean;
  build?: FfmpegBuild;
}

/** Encodes the clip's numbered frames. `options` may begin with further inputs. */
export function numberedVideo(clip: VideoClip, options: string[], settings: VideoSettings = {}): Recipe {
  const { isStill, build } = settings;
  const { width, height, fps, frames, keyFrameInterval } = clip;
  return (studio) =>
    studio.encode(
      [
        ...['-f', 'rawvideo', '-pix_fmt', 'rgba', '-s', `${width}x${height}`, '-r', `${fps}`, '-i', '-'],
        ...options,
        ...['-vf', 'scale=out_color_matrix=bt601:out_range=tv,format=yuv420p', '-colorspace', 'smpte170m'],
        ...['-g', `${keyFrameInterval}`],
      ],
      Buffer.concat(
        Array.from({ length: frames }, (_, frame) => framePicture(isStill ? 0 : frame, width, height).data),
      ),
      build,
    );
}

// Constrained Baseline and AAC-LC, which Android's software decoders take from API 24.
export const H264 = ['-c:v', 'libopenh264', '-profile:v', 'constrained_baseline', '-b:v', '600k'];
export const AAC = ['-c:a', 'aac', '-b:a', '32k'];
/** Puts an MP4's index before its samples. */
export const INDEX_FIRST = ['-movflags', '+faststart'];
