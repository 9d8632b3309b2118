import {
  android,
  byApi,
  device,
  JavaException,
  MediaError,
  type MediaPlayer,
  needsApi,
  observe,
  sounds,
} from 'droidproof';
import { type State, STATES } from './player-states.js';
import { errorsOf, preparedPlayer, setClip, setSpeed, type WatchedPlayer } from './players.js';

const STREAM_ALARM = 4;
const SCALE_TO_FIT = 1;

// ok: no exception and no error callback. A value: the same, and that is what it returns. starts: playback begins.
// E: no exception, but onError(-38, 0). ISE, IAE, RE: that exception.
// prettier-ignore
const MATRIX: [id: string, call: string, cells: string, act: (player: MediaPlayer) => Promise<unknown>][] = [
  //                                 Idle   Init   Prping Prpred Start  Paused Stop   Compl  Error  Released
  ['MP-01', 'setDataSource',        'ok     ISE    ISE    ISE    ISE    ISE    ISE    ISE    ok     ISE', (p) => setClip(p, sounds.blip)],
  ['MP-02', 'prepare',              'ISE    ok     ISE    ISE    ISE    ISE    ok     ISE    ISE    ISE', (p) => p.prepare()],
  ['MP-03', 'prepareAsync',         'ISE    ok     ISE    ISE    ISE    ISE    ok     ISE    ISE    ISE', (p) => p.prepareAsync()],
  ['MP-04', 'start',                'E      E      E      ok     ok     ok     E      ok     E      ISE', (p) => p.start()],
  ['MP-05', 'pause',                'E      E      E      E      ok     ok     E      ok     E      ISE', (p) => p.pause()],
  ['MP-06', 'stop',                 'E      E      E      ok     ok     ok     ok     ok     E      ISE', (p) => p.stop()],
  ['MP-07', 'seekTo',               'E      E      E      ok     ok     ok     E      ok     E      ISE', (p) => p.seekTo(0)],
  ['MP-08', 'getDuration',          'E      E      E      ok     ok     ok     ok     ok     E      ISE', (p) => p.getDuration()],
  ['MP-09', 'getCurrentPosition',   'E      0      0      ok     ok     ok     ok     ok     ok     ISE', (p) => p.getCurrentPosition()],
  ['MP-10', 'isPlaying',            'false  false  false  false  true   false  false  false  ok     ISE', (p) => p.isPlaying()],
  ['MP-11', 'getVideoWidth/Height', '0      0      ok     ok     ok     ok     ok     ok     ok     ISE', videoSize],
  ['MP-12', 'setLooping/isLooping', 'ok     ok     ok     ok     ok     ok     ok     ok     ok     ISE', (p) => p.setLooping(true).then(() => p.isLooping())],
  ['MP-13', 'setVolume',            'ok     ok     ok     ok     ok     ok     ok     ok     ok     ISE', (p) => p.setVolume(0.5, 0.5)],
  ['MP-14', 'setAudioStreamType',   'ok     ok     ok     E      E      E      ok     E      ok     ISE', (p) => p.setAudioStreamType(STREAM_ALARM)],
  ['MP-15', 'setAudioAttributes',   'ok     ok     ok     ok     ok     ok     ok     ok     ok     ISE', setAttributes],
  ['MP-16', 'setAudioSessionId',    'ok     E      E      E      E      E      E      E      E      ISE', setSession],
  ['MP-17', 'attachAuxEffect',      'E      ok     ok     ok     ok     ok     ok     ok     E      ISE', (p) => p.attachAuxEffect(0)],
  ['MP-18', 'setSurface/Display',   'ok     ok     ok     ok     ok     ok     ok     ok     ok     ISE', (p) => p.setSurface(null).then(() => p.setDisplay(null))],
  ['MP-19', 'setVideoScalingMode',  'RE     ok     ok     ok     ok     ok     ok     ok     RE     ISE', (p) => p.setVideoScalingMode(SCALE_TO_FIT)],
  ['MP-20', 'setPlaybackParams',    'ISE    ok     ok     starts ok     starts ISE    starts ok     ISE', (p) => setSpeed(p, 0.5)],
  ['MP-21', 'getPlaybackParams',    'ISE    ok     ok     ok     ok     ok     ok     ok     ok     ISE', (p) => p.getPlaybackParams()],
  ['MP-22', 'setNextMediaPlayer',   'IAE    ok     ok     ok     ok     ok     ok     ok     ok     ISE', setNext],
  ['MP-23', 'getMetrics',           'null   ok     ok     ok     ok     ok     ok     ok     ok     ISE', (p) => p.getMetrics()],
  ['MP-24', 'reset',                'ok     ok     ok     ok     ok     ok     ok     ok     ok     ISE', (p) => p.reset()],
  ['MP-25', 'release',              'ok     ok     ok     ok     ok     ok     ok     ok     ok     ok',  (p) => p.release()],
];

const EXCEPTIONS: Record<string, string> = {
  IllegalStateException: 'ISE',
  IllegalArgumentException: 'IAE',
  RuntimeException: 'RE',
  IOException: 'IOE',
};
const WORDS: Record<string, string> = {
  ok: 'is allowed',
  E: 'posts onError(-38, 0)',
  ISE: 'throws IllegalStateException',
  IAE: 'throws IllegalArgumentException',
  RE: 'throws RuntimeException',
  IOE: 'throws IOException',
  starts: 'starts playback',
};

async function videoSize(player: MediaPlayer): Promise<number> {
  return (await player.getVideoWidth()) + (await player.getVideoHeight());
}

async function setAttributes(player: MediaPlayer): Promise<void> {
  await player.setAudioAttributes(await (await android.AudioAttributesBuilder.new()).build());
}

async function setSession(player: MediaPlayer): Promise<void> {
  await player.setAudioSessionId(await (await android.MediaPlayer.new()).getAudioSessionId());
}

async function setNext(player: MediaPlayer): Promise<void> {
  await player.setNextMediaPlayer((await preparedPlayer(sounds.blip)).player);
}

/** What that row's call does in that state. */
export function cellOf(id: string, state: State): string {
  const cell = MATRIX.find(([row]) => row === id)?.[2].split(/ +/)[Object.keys(STATES).indexOf(state)];
  if (!cell) throw new Error(`The state matrix has no cell ${id}/${state}.`);
  return cell;
}

export function cellInWords(cell: string): string {
  return WORDS[cell] ?? `gives ${cell}`;
}

/** What the call did, in the notation of the expected cell. */
export async function cellFor(
  watched: WatchedPlayer,
  act: (player: MediaPlayer) => Promise<unknown>,
  expected: string,
): Promise<string> {
  const earlierErrors = watched.events.all('onError').length;
  let value: unknown;
  try {
    value = await act(watched.player);
  } catch (error) {
    if (error instanceof JavaException) return EXCEPTIONS[error.simpleName] ?? error.message;
    throw error;
  }
  const starts = expected === 'starts' && (await watched.player.isPlaying());
  const errors = (await errorsOf(watched)).slice(earlierErrors).join(' and ');
  if (errors) return errors === `${MediaError.INVALID_OPERATION},0` ? 'E' : `onError(${errors})`;
  if (starts) return 'starts';
  return expected in WORDS ? 'ok' : String(value);
}

/** Declares a check for each cell of those rows. The whole matrix takes too long for one spec file. */
export function checkMatrixRows(first: string, last: string): void {
  for (const [id, call, cells, act] of MATRIX.filter(([row]) => row >= first && row <= last)) {
    describe(call, () => {
      for (const [column, expected] of cells.split(/ +/).entries()) {
        const state = Object.keys(STATES)[column] as State;
        // This refusal came with one of the releases of Android 7.
        const cameLater = id === 'MP-20' && state === 'Stopped';
        const note = cameLater ? ' (only observed before API 26)' : '';
        it(`${id}/${state} ${call} ${cellInWords(expected)}${note}`, async () => {
          if (id === 'MP-23') needsApi(26);
          const watched = await STATES[state]();
          const actual = await cellFor(watched, act, expected);
          if (cameLater && device.apiLevel < 26) return observe(call, actual, byApi({ 24: 'ok', 25: expected }));
          expect(actual).toBe(expected);

          // An error callback leaves the player in Error, where it refuses requests. An exception changes nothing.
          if (expected === 'E')
            await expect(watched.player.getTrackInfo()).toThrowJava('RuntimeException', { message: '-38' });
          if (expected === 'ISE' && state !== 'Released')
            expect(await watched.player.isPlaying()).toBe(state === 'Started');
        });
      }
    });
  }
}
