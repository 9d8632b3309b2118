// Makes the fixture's clips, with the FFmpeg that the host device uses. The results are committed.
import { copyFileSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { clips, sounds, type VideoClip } from '../src/measure/media/clips.js';
import { framePicture } from '../src/measure/media/frame-code.js';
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

/** Constrained Baseline H.264 with AAC-LC, and VP9 profile 0, which Android's software decoders take from API 24. */
function encodeVideo({ file, width, height, fps, frames, keyFrameInterval }: VideoClip): void {
  const pictures = Array.from({ length: frames }, (_, frame) => framePicture(frame, width, height).data);
  const h264 = [
    ...['-c:v', 'libopenh264', '-profile:v', 'constrained_baseline', '-b:v', '600k'],
    ...['-c:a', 'aac', '-b:a', '32k', '-movflags', '+faststart'],
  ];
  const vp9 = [
    '-c:v',
    'libvpx-vp9',
    '-crf',
    '20',
    '-b:v',
    '0',
    '-keyint_min',
    `${keyFrameInterval}`,
    '-auto-alt-ref',
    '0',
    '-an',
  ];
  const args = [
    ...['-f', 'rawvideo', '-pix_fmt', 'rgba', '-s', `${width}x${height}`, '-r', `${fps}`, '-i', '-'],
    ...tone(440, frames / fps, 44100),
    ...['-vf', 'scale=out_color_matrix=bt601:out_range=tv,format=yuv420p', '-colorspace', 'smpte170m'],
    ...['-g', `${keyFrameInterval}`, ...(file.endsWith('.webm') ? vp9 : h264)],
  ];
  encode(file, args, Buffer.concat(pictures));
}

const SOUND_FORMATS: Record<keyof typeof sounds, [sampleRate: number, ...options: string[]]> = {
  mp3: [44100, '-b:a', '48k'],
  aac: [44100, '-b:a', '32k', '-movflags', '+faststart'],
  opus: [48000, '-c:a', 'libopus', '-b:a', '24k'],
  wav: [16000],
  blip: [16000],
  long: [44100, '-b:a', '32k', '-write_xing', '0', '-id3v2_version', '0'],
  transportStream: [44100, '-c:a', 'aac', '-b:a', '32k', '-f', 'mpegts', '-muxrate', '150k'],
};

mkdirSync(FOLDER, { recursive: true });
Object.values(clips).forEach(encodeVideo);
for (const [name, { file, durationMs }] of Object.entries(sounds)) {
  const [sampleRate, ...options] = SOUND_FORMATS[name as keyof typeof sounds];
  encode(file, [...tone(440, durationMs / 1000, sampleRate), ...options]);
}
ANNOUNCEMENT_PITCHES.forEach((hertz, index) => encode(`announcement-${index + 1}.wav`, tone(hertz, 0.3, 16000)));
copyFileSync(join(FOLDER, sounds.blip.file), join(packageRoot, 'android-fixture-app/res/raw/blip.wav'));
