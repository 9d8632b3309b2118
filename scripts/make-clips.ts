// Makes the fixture's clips, with the FFmpeg that the host device uses. The results are committed.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { clips, type VideoClip } from '../src/measure/clips.js';
import { framePicture } from '../src/measure/frame-code.js';
import { packageRoot } from '../src/support/package-root.js';
import { provideFfmpeg } from './ffmpeg.js';

const FOLDER = join(packageRoot, 'android-fixture-app/assets/clips');
const ANNOUNCEMENT_PITCHES = [523, 659, 784, 1047];

const ffmpeg = await provideFfmpeg();

function encode(file: string, args: string[], input?: Buffer): void {
  ffmpeg([...args, '-map_metadata', '-1', '-fflags', '+bitexact', '-flags', '+bitexact', join(FOLDER, file)], input);
  console.log(file);
}

function tone(hertz: number, seconds: number, sampleRate: number): string[] {
  return ['-f', 'lavfi', '-i', `sine=frequency=${hertz}:duration=${seconds}:sample_rate=${sampleRate}`];
}

/** Constrained Baseline H.264 and AAC-LC, which every Android version must decode. */
function encodeVideo({ file, width, height, fps, frames, keyFrameInterval }: VideoClip): void {
  const pictures = Array.from({ length: frames }, (_, frame) => framePicture(frame, width, height).data);
  const args = [
    ...['-f', 'rawvideo', '-pix_fmt', 'rgba', '-s', `${width}x${height}`, '-r', `${fps}`, '-i', '-'],
    ...tone(440, frames / fps, 44100),
    ...['-vf', 'scale=out_color_matrix=bt601:out_range=tv,format=yuv420p', '-colorspace', 'smpte170m'],
    ...['-c:v', 'libopenh264', '-profile:v', 'constrained_baseline', '-g', `${keyFrameInterval}`, '-b:v', '400k'],
    ...['-c:a', 'aac', '-b:a', '32k', '-movflags', '+faststart'],
  ];
  encode(file, args, Buffer.concat(pictures));
}

mkdirSync(FOLDER, { recursive: true });
Object.values(clips).forEach(encodeVideo);
ANNOUNCEMENT_PITCHES.forEach((hertz, index) => encode(`announcement-${index + 1}.wav`, tone(hertz, 0.3, 16000)));
