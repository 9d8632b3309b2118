import {
  attach,
  type AudioClip,
  clips,
  fixture,
  formatClips,
  formatSounds,
  MediaError,
  poll,
  shapedClips,
  sounds,
  type VideoClip,
} from 'droidproof';
import { boxesOf, cutWithin, type Damaged, overwritten, partOf, speckled } from '../support/damage.js';
import { decoderTypes, needsDecoder } from '../support/decoders.js';
import {
  callbackOrError,
  errorsOf,
  expectToPlay,
  playerOfFile,
  preparedPlayer,
  setClip,
  showIn,
  watch,
  type WatchedPlayer,
} from '../support/players.js';
import { howToRepeat, type Random, randomFor, seedOfRun } from '../support/seeded.js';
import { availableView, present } from '../support/views.js';

const NOT_RECOGNISED = `onError(${MediaError.UNKNOWN}, ${MediaError.SYSTEM}) while preparing`;
const READ_FAILED = `onError(${MediaError.UNKNOWN}, ${MediaError.IO}) while playing`;
/** Any error but the media server's death, which is 100, or that of the extractor or decoder, which gives -32. */
const ORDERLY_END = /^(onCompletion|onError\(1, (?!-32\))-?\d+\)) while/;

interface Case {
  clip: AudioClip | VideoClip;
  harm: (file: Buffer, random: Random) => Damaged;
}

type EndedPlayer = WatchedPlayer & { ending: string };

const inFile = (file: Buffer, start: number, end: number) => partOf({ from: 0, to: file.length }, start, end);

function cutIn(clip: Case['clip'], type: string, start: number, end: number): Case {
  return { clip, harm: (file, random) => cutWithin(file, partOf(boxesOf(file, type)[0], start, end), random) };
}

function cutEarly(clip: Case['clip']): Case {
  return { clip, harm: (file, random) => cutWithin(file, inFile(file, 0.1, 0.15), random) };
}

/** Times are left alone: a player rightly waits for a frame that garbage has put an hour away. */
function garbageIn(clip: Case['clip']): Case {
  const samplesOf = (file: Buffer) => ('frames' in clip ? boxesOf(file, 'mdat') : [inFile(file, 0.7, 1)]);
  return { clip, harm: (file, random) => speckled(file, samplesOf(file), random) };
}

async function endingOf(watched: WatchedPlayer, isVideo: boolean): Promise<string> {
  if (isVideo) await showIn(watched.player, (await availableView()).view);
  await watched.player.prepareAsync();
  const prepared = await callbackOrError(watched, 'onPrepared');
  if (prepared !== 'onPrepared') return `${prepared} while preparing`;
  await watched.player.start();
  return `${await callbackOrError(watched, 'onCompletion')} while playing`;
}

/** Plays the damaged clips at once, beside a player of a good one. Gives their players, reset. */
async function expectEndings(id: string, cases: Case[], expected: string | RegExp): Promise<EndedPlayer[]> {
  const seed = seedOfRun();
  const repeat = howToRepeat(id, { DROIDPROOF_SEED: seed });
  const damaged = await Promise.all(
    cases.map(async ({ clip, harm }) => {
      const { bytes, damage } = harm(await fixture.readClip(clip.file), randomFor(seed, `${id} ${clip.file}`));
      return { bytes, name: `${clip.file}, ${damage}`, isVideo: 'frames' in clip };
    }),
  );
  // Before they are played, as a crash ends the check.
  await attach('damage', [...damaged.map(({ name }) => name), repeat].join('\n'));

  const bystander = await preparedPlayer(sounds.long);
  await bystander.player.setLooping(true);
  await bystander.player.start();
  const players = await Promise.all(
    damaged.map(async ({ bytes, name, isVideo }) => {
      const watched = await playerOfFile(bytes);
      const ending = await endingOf(watched, isVideo);
      return { ...watched, ending, line: `${name}: ${ending}` };
    }),
  );
  await attach('endings', players.map(({ line }) => line).join('\n'));
  const wrong = players.filter(({ ending }) =>
    typeof expected === 'string' ? ending !== expected : !expected.test(ending),
  );
  const wanted = typeof expected === 'string' ? expected : 'a completion, or an error that is no crash';
  if (wrong.length > 0) throw new Error([`Expected ${wanted}.`, ...wrong.map(({ line }) => line), repeat].join('\n'));

  for (const { player } of players) await player.reset();
  const position = await bystander.player.getCurrentPosition();
  const hasMoved = async (): Promise<boolean> => (await bystander.player.getCurrentPosition()) !== position;
  expect({ hasMoved: await poll(hasMoved, Boolean, 10_000, 10) }).toEqual({ hasMoved: true });
  expect([await errorsOf(bystander), await bystander.player.isPlaying()]).toEqual([[], true]);
  return players;
}

describe('MediaPlayer with a damaged clip, while a second one plays on', () => {
  it('MP-107 an MP4 that is cut short in its samples prepares, and ends in an I/O error', async () => {
    const cases = [cutIn(shapedClips.wide, 'mdat', 0.2, 0.99), cutIn(sounds.aac, 'mdat', 0.05, 0.1)];
    await expectEndings('MP-107', cases, READ_FAILED);
  });

  it('MP-108 a WAV or an MP3 that is cut short just completes', async () => {
    await expectEndings('MP-108', [cutEarly(sounds.wav), cutEarly(sounds.mp3)], 'onCompletion while playing');
  });

  it('MP-109 an MP4 whose header is garbage, or cut short, is refused; after a reset the player works', async () => {
    const cases: Case[] = [
      { clip: sounds.aac, harm: (file, random) => overwritten(file, boxesOf(file, 'moov'), random) },
      cutIn(clips.h264, 'moov', 0, 0.03),
    ];
    const refused = present((await expectEndings('MP-109', cases, NOT_RECOGNISED))[0]);
    await setClip(refused.player, sounds.blip);
    await expectToPlay(await watch(refused.player), sounds.blip);
  });

  it('MP-110 garbage among the samples ends in a completion or an error, and nothing hangs or dies', async () => {
    const { h263, hevc, fragmented } = formatClips;
    const types = await decoderTypes();
    const decodable = [h263, hevc, fragmented, ...Object.values(formatSounds)].filter(({ mime }) =>
      types.includes(mime),
    );
    await needsDecoder(fragmented);
    const players = await expectEndings('MP-110', decodable.map(garbageIn), ORDERLY_END);
    // An MP4 is prepared from its header alone, which is whole.
    const refused = decodable.filter((clip, index) => 'frames' in clip && !players[index]?.ending.endsWith('playing'));
    expect(refused.map(({ file }) => file)).toEqual([]);
  });
});
