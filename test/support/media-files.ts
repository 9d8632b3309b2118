import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { provideFfmpeg } from '../../scripts/ffmpeg.js';
import { midiFile } from '../../src/measure/media/audio-files.js';
import { packageRoot } from '../../src/support/package-root.js';
import { folderWith } from './folders.js';

export const clipPath = (name) => join(packageRoot, 'android-fixture-app/assets/clips', name);

/** Files as people have them, made from the fixture's clips. Returns the path of one by its name. */
export async function makeMediaFiles() {
  const [ffmpeg, folder] = [
    await provideFfmpeg(),
    folderWith({ 'empty.mp4': '', 'text.mp4': 'No clip. '.repeat(500) }),
  ];
  const path = (name) => join(folder, name);
  const make = (name, ...args) => ffmpeg([...args, path(name)]);
  const cut = (name, from) => writeFileSync(path(name), readFileSync(from).subarray(0, readFileSync(from).length / 2));
  const clip = ['-i', clipPath('h264-30fps.mp4')];
  const vp9 = ['-an', '-c:v', 'libvpx-vp9', '-deadline', 'realtime'];

  make('été à Noël (1).mp4', ...clip, '-c', 'copy');
  make('index-first.mp4', ...clip, '-c', 'copy', '-movflags', 'faststart');
  const subtitles = ['-i', clipPath('languages.mp4'), '-map', '0', '-map', '1:s:0'];
  make('turned.mp4', '-display_rotation', '90', ...clip, ...subtitles, '-c', 'copy');
  make('odd.webm', ...clip, '-vf', 'scale=203:121', ...vp9);
  make('variable.webm', ...clip, '-vf', "select='lt(n,20)+not(mod(n+1,4))'", '-fps_mode', 'vfr', ...vp9);
  make('long.mp4', '-stream_loop', '14', ...clip, '-c', 'copy', '-movflags', 'faststart');
  make('dolby.mp4', ...clip, '-t', '0.5', '-c:v', 'copy', '-c:a', 'ac3');
  make('dither.wav', '-f', 'lavfi', '-i', 'anoisesrc=amplitude=0.00006:duration=0.3:seed=1');
  cut('cut-before-index.mp4', path('été à Noël (1).mp4'));
  cut('cut-after-index.mp4', path('index-first.mp4'));
  writeFileSync(path('tune.mid'), midiFile([{ pitch: 60, ticks: 64 }]));
  return path;
}
