import assert from 'node:assert/strict';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { after, before, describe, it } from 'node:test';
import { provideFfmpeg } from '../../scripts/ffmpeg.js';
import { gatherHostParts } from '../../src/devices/host/host-device.js';
import { Permissions } from '../../src/devices/host/permissions.js';
import { System } from '../../src/devices/host/system.js';
import { midiFile } from '../../src/measure/media/audio-files.js';
import { packageRoot } from '../../src/support/package-root.js';
import { plainProgress } from '../../src/support/progress.js';
import { poll } from '../../src/support/wait.js';
import { findJdk, javac } from '../../src/toolchain/jdk.js';
import { folderWith } from '../support/folders.js';

const RATE = 48_000;
const RECORD_AUDIO = 'android.permission.RECORD_AUDIO';
// It is loud from its first sample to its last, and no two stretches of it are alike.
const SWEEP = 'aevalsrc=0.4*cos(2*PI*(300+500*t)*t)+0.3:d=0.5';
const CLIPS = {
  'mono.wav': [`${SWEEP}:s=8000`],
  'stereo.flac': [`${SWEEP}:s=44100`, '-ac', '2'],
  'lame.mp3': [`${SWEEP}:s=44100`],
  'aac.m4a': [`${SWEEP}:s=44100`],
  'opus.ogg': [`${SWEEP}:s=48000`, '-c:a', 'libopus'],
};
const OTHER_CLIPS = {
  'tone.wav': ['aevalsrc=0.5*cos(2*PI*440*t):d=0.6'],
  // With FFmpeg's own encoder, its last packet seems to last 27 hours.
  'vorbis.ogg': [`${SWEEP}:s=44100`, '-ac', '2', '-c:a', 'vorbis', '-strict', '-2'],
};
const CASES = {
  ...Object.fromEntries(Object.keys(CLIPS).map((clip) => [clip, `play=${clip}`])),
  vorbis: 'play=vorbis.ogg',
  track: '',
  quiet: 'play=stereo.flac volume=0.5',
  sought: 'play=stereo.flac seek=200',
  fast: 'play=tone.wav speed=2',
  slow: 'play=tone.wav speed=0.8',
  high: 'play=tone.wav pitch=1.5',
  gapless: 'play=lame.mp3 next=lame.mp3',
  'other-format': 'play=lame.mp3 next=mono.wav',
  midi: 'play=notes.mid',
};

const [ffmpeg, folder] = [await provideFfmpeg(), folderWith()];

/** From its first sound to its last, in steps of the 8 bits. */
function heard(name) {
  const samples = [...readFileSync(join(folder, `${name}.heard`))].map((byte) => byte - 128);
  return samples.slice(samples.findIndex(Boolean), samples.findLastIndex(Boolean) + 1);
}

/** The same, as FFmpeg's own program decodes and resamples it. */
function decoded(clip) {
  const bytes = ffmpeg(['-i', join(folder, clip), '-af', 'pan=mono|c0=c0', '-ar', `${RATE}`, '-f', 'f32le', '-']);
  return Array.from({ length: bytes.length / 4 }, (_, i) => bytes.readFloatLE(4 * i) * 128);
}

/** The resamplers differ at the very ends, by which the first sound may come a few samples sooner. */
function assertSameSound(actual, expected, frames = expected.length) {
  assert.ok(Math.abs(actual.length - frames) <= 16, `${actual.length} frames, for ${frames}`);
  const inner = expected.slice(20, frames - 20);
  const errors = [-2, -1, 0, 1, 2].map((shift) =>
    Math.sqrt(inner.reduce((sum, sample, i) => sum + (sample - actual[20 + i + shift]) ** 2, 0) / inner.length),
  );
  assert.ok(Math.min(...errors) < 1.5, `errors of ${errors.join(', ')}`);
}

/** Of the notes from 57 to 81, the one whose frequency is the strongest. */
function noteOf(samples) {
  const notes = Array.from({ length: 25 }, (_, i) => 57 + i);
  const strengths = notes.map((note) => {
    const step = (2 * Math.PI * 440 * 2 ** ((note - 69) / 12)) / RATE;
    return Math.hypot(
      ...[Math.sin, Math.cos].map((wave) => samples.reduce((sum, x, i) => sum + x * wave(step * i), 0)),
    );
  });
  return notes[strengths.indexOf(Math.max(...strengths))];
}

function hertzOf(samples) {
  const rises = samples.flatMap((sample, i) => (sample >= 0 && samples[i - 1] < 0 ? [i] : []));
  return (RATE * (rises.length - 1)) / (rises.at(-1) - rises[0]);
}

describe("the host device's sound", () => {
  let system;
  const said = (name) =>
    system.log.entries
      .find(({ tag, text }) => tag === 'SoundProbe' && text.startsWith(`${name}: `))
      ?.text.slice(name.length + 2);

  before(async () => {
    const parts = await gatherHostParts([], plainProgress, Number(process.env.TEST_API_LEVEL) || undefined);
    cpSync(parts.fixture.classes, folder, { recursive: true });
    const sources = ['SoundProbe', 'EffectVectors'].map((name) => join(packageRoot, `test/support/${name}.java`));
    await javac(findJdk(), ['-nowarn', '-cp', parts.runtime.classPath.join(delimiter), '-d', folder, ...sources]);
    for (const [clip, recipe] of Object.entries({ ...CLIPS, ...OTHER_CLIPS })) {
      ffmpeg(['-f', 'lavfi', '-i', ...recipe, join(folder, clip)]);
    }
    const notes = [60, 67, 76].map((pitch) => ({ pitch, ticks: 32 }));
    writeFileSync(join(folder, 'notes.mid'), midiFile(notes, { beatsPerMinute: 120 }));
    const cases = Object.entries(CASES).map((words) => words.join(' '));
    writeFileSync(join(folder, 'cases.txt'), cases.join('\n'));

    system = new System(folderWith(), parts);
    system.settings.set('global/hidden_api_policy', '1');
    await system.switchboard.start();
    const installed = await system.packages.install(readFileSync(parts.fixture.apk));
    const permissions = new Permissions(installed.packageName, [RECORD_AUDIO], installed.permissions.file);
    await system.apps.startActivity(Object.assign(installed, { classes: folder }), 'SoundProbe');
    permissions.set(RECORD_AUDIO, true);
    await poll(() => said('done'), Boolean, 60_000);
    for (const name of Object.keys(CASES)) assert.equal(said(name), 'heard', name);
  });

  after(async () => {
    await system.apps.stopAll();
    system.switchboard.stop();
  });

  it('is refused to an app without RECORD_AUDIO, and the output mix to one that has no more', () => {
    for (const name of ['without permission', 'output mix']) {
      assert.match(said(name), /RuntimeException: Cannot initialize Visualizer engine, error: -3/);
    }
  });

  it("gives a session's effect to the newest Visualizer, as the one before left it", () =>
    assert.equal(said('control'), '[0, true, 256, -5, false]'));

  // The figures are from AOSP's EffectVisualizer.cpp, compiled and given the same noise: that of API 26 and 28, which agree,
  // and that of 29 and 35, which do too.
  it("is captured and measured to the bit as by Android's effect", () => {
    const levels = [
      [0, -881],
      [-1633, -2514],
      [-5039, -5921],
    ];
    const vectors = (...hashes) => hashes.map((hash, i) => [hash, ...levels[i % 3]]);
    assert.deepEqual(
      JSON.parse(said('vectors of 28')),
      vectors(-2119220789, 1051836356, 1436916962, 441001736, 1294967345, -1065221559),
    );
    assert.deepEqual(
      JSON.parse(said('vectors of 29')),
      vectors(-510496028, -1281566610, -1109092557, 120129078, 42382954, 1960738817),
    );
  });

  it("holds an AudioTrack's samples", () => assert.deepEqual(heard('track'), Array(4800).fill(32)));

  for (const clip of Object.keys(CLIPS)) {
    it(`of ${clip} is what FFmpeg decodes, without the encoder's delay and padding`, () =>
      assertSameSound(heard(clip), decoded(clip), RATE / 2));
  }

  it('ends with what is decoded, whatever length the last packet states', () =>
    assertSameSound(heard('vorbis').slice(0, RATE / 2), decoded('vorbis.ogg'), RATE / 2));

  it('comes after the volume', () =>
    assertSameSound(
      heard('quiet'),
      decoded('stereo.flac').map((sample) => sample / 2),
    ));

  it('begins where a seek lands', () => assertSameSound(heard('sought'), decoded('stereo.flac').slice(0.2 * RATE)));

  it('keeps its pitch at any speed, and its length at any pitch', () => {
    for (const [name, hertz, seconds] of [
      ['fast', 440, 0.3],
      ['slow', 440, 0.75],
      ['high', 660, 0.6],
    ]) {
      const samples = heard(name);
      assert.ok(Math.abs(hertzOf(samples) - hertz) < 1, `${name}: ${hertzOf(samples)} Hz`);
      assert.ok(Math.abs(samples.length / RATE - seconds) < 0.03, `${name}: ${samples.length / RATE} s`);
    }
  });

  it("goes on in the first player's session, with no gap, only if the next has the same format", () => {
    assertSameSound(heard('gapless'), [...decoded('lame.mp3'), ...decoded('lame.mp3')]);
    assertSameSound(heard('other-format'), decoded('lame.mp3'));
  });

  it("has a MIDI file's notes, each at its time", () => {
    const samples = heard('midi');
    const middles = [0, 1, 2].map((note) => samples.slice((note + 0.3) * (RATE / 4), (note + 0.9) * (RATE / 4)));
    assert.deepEqual(middles.map(noteOf), [60, 67, 76]);
  });
});
