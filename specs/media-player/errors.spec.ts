import {
  android,
  clips,
  device,
  letPass,
  MediaError,
  nanosToMs,
  needs,
  needsApi,
  poll,
  probes,
  skip,
  sounds,
  startTimingControl,
} from 'droidproof';
import {
  errorsOf,
  expectToPlay,
  ILLEGAL_ARGUMENT,
  ILLEGAL_STATE,
  newPlayer,
  NOT_MEDIA,
  playerOfFile,
  preparedPlayer,
  setClip,
  watch,
} from '../support/players.js';
import { heldStream } from '../support/streaming.js';
import { availableView } from '../support/views.js';

const WRONG_STATE = [MediaError.INVALID_OPERATION, 0];

describe('MediaPlayer errors', () => {
  it('MP-26 a new player reports a call in the wrong state, just as a reset one does', async () => {
    const [fresh, reset] = [await newPlayer(), await preparedPlayer(sounds.blip)];
    await reset.player.reset();
    for (const watched of [fresh, reset]) {
      await watched.player.start();
      expect(await errorsOf(watched)).toEqual([WRONG_STATE]);
    }
  });

  it('MP-27 a player with no source reports one error, and only a source brings it back', async () => {
    const watched = await newPlayer();
    await watched.player.start();
    await watched.player.start();
    expect(await errorsOf(watched)).toEqual([WRONG_STATE]);
    await watched.player.reset();
    await watched.player.start();
    expect(await errorsOf(watched)).toEqual([WRONG_STATE]);
    await setClip(watched.player, sounds.blip);
    await expectToPlay(await watch(watched.player), sounds.blip);
  });

  it('MP-28 after prepare has thrown IllegalStateException, it fails even in a valid state', async () => {
    const { player } = await newPlayer();
    await expect(player.prepare()).toThrowJava(ILLEGAL_STATE);
    await setClip(player, sounds.blip);
    // The status is -EALREADY: the first call left the player marked as preparing.
    await expect(player.prepare()).toThrowJava('IOException', { message: 'status=0xFFFFFF8E' });
  });

  it('MP-29 an error that no listener handles is followed by onCompletion', async () => {
    const [handled, declined, unheard] = [
      await newPlayer(),
      await newPlayer({ handlesErrors: false }),
      await newPlayer(),
    ];
    await unheard.player.setOnErrorListener(null);
    for (const { player } of [handled, declined, unheard]) await player.start();
    await android.settle();
    expect([handled, declined, unheard].map(({ events }) => events.names)).toEqual([
      ['onError'],
      ['onError', 'onCompletion'],
      ['onCompletion'],
    ]);
  });

  it('MP-30 a call in the wrong state does not stop a player that is playing', async () => {
    const watched = await preparedPlayer(sounds.long);
    await watched.player.start();
    await watched.player.setAudioSessionId(await watched.player.getAudioSessionId());
    expect(await errorsOf(watched)).toEqual([WRONG_STATE]);
    expect(await watched.player.isPlaying()).toBe(true);
  });

  it('MP-31 after a call in the wrong state while preparing, it still becomes prepared', async () => {
    const stream = await heldStream(1);
    await stream.player.prepareAsync();
    await stream.player.start();
    expect(await errorsOf(stream)).toEqual([WRONG_STATE]);
    await stream.release(Infinity);
    await stream.events.next('onPrepared');
    expect(await stream.player.getDuration()).toBe(1000);
  });

  it('MP-32 reset recovers from an error, keeps the listeners and turns looping off', async () => {
    const watched = await preparedPlayer(sounds.blip);
    await watched.player.setLooping(true);
    await watched.player.pause();
    await watched.events.next('onError');
    await watched.player.reset();
    await setClip(watched.player, sounds.blip);
    expect(await watched.player.isLooping()).toBe(false);
    await expectToPlay(watched, sounds.blip);
  });

  it('MP-32/queued reset drops the callbacks that have not been made yet', async () => {
    const watched = await newPlayer();
    const players = await probes.Players.new('players');
    // One message of the main thread makes both calls, so the error's callback cannot come between them.
    await players.on('main').startAndReset(watched.player);
    expect(await errorsOf(watched)).toEqual([]);
  });

  it('MP-33 callbacks come on the looper of the thread that built the player, or else the main one', async () => {
    const onWorker = await newPlayer();
    const onLooper = await watch(await (await probes.Players.new('players')).constructOnLooperThread());
    for (const { player } of [onWorker, onLooper]) await player.start();
    expect([(await onWorker.events.next('onError')).thread, (await onLooper.events.next('onError')).thread]).toEqual([
      'main',
      'players',
    ]);
  });

  it('MP-40 release returns within a second during a stalled prepare, and no callback follows', async () => {
    const stream = await heldStream(1);
    const control = await startTimingControl({ standsFor: 'worker' });
    await stream.player.prepareAsync();
    await poll(
      () => stream.server.requests(),
      (requests) => requests.length > 0,
      10_000,
    );
    const tookMs = nanosToMs(await probes.Players.nanosToRelease(stream.player));
    const before = await android.settle().then(() => stream.events.names);
    await stream.release(Infinity);
    await letPass(300);
    expect(stream.events.names).toEqual(before);
    await control.judge({ name: 'The time to release, in ms', value: tookMs, atMost: 1000, gross: 3000 });
  });

  it('MP-41 a null context is refused', async () => {
    needsApi(34);
    await expect(android.MediaPlayer.new(android.nullOf('android.content.Context'))).toThrowJava(
      'NullPointerException',
    );
  });

  it('MP-56 prepare throws IOException for a file that is not media, with no error callback', async () => {
    const watched = await playerOfFile(NOT_MEDIA);
    await expect(watched.player.prepare()).toThrowJava('IOException', { message: 'status=0x1' });
    expect(await errorsOf(watched)).toEqual([]);
    await expect(watched.player.getTrackInfo()).toThrowJava('RuntimeException', { message: '-38' });
  });

  it('MP-57 prepareAsync reports the same as onError(1, -2147483648)', async () => {
    const { player, events } = await playerOfFile(NOT_MEDIA);
    await player.prepareAsync();
    expect((await events.next('onError', { unless: 'onPrepared' })).args.slice(1)).toEqual([
      MediaError.UNKNOWN,
      MediaError.SYSTEM,
    ]);
  });

  it('MP-90 a released surface, an unknown scaling mode and null audio attributes are refused', async () => {
    const { player } = await preparedPlayer(clips.h264);
    const surface = await android.Surface.new((await availableView()).texture);
    await surface.release();
    await expect(player.setSurface(surface)).toThrowJava(ILLEGAL_ARGUMENT);
    await expect(player.setVideoScalingMode(99)).toThrowJava(ILLEGAL_ARGUMENT);
    await expect(player.setAudioAttributes(null)).toThrowJava(ILLEGAL_ARGUMENT);
  });

  it('MP-97 the death of the media server is reported as onError(100, 0)', async () => {
    await needs('media-server');
    const { events } = await preparedPlayer(sounds.long);
    const { output } = await device.shell('pidof', 'mediaserver', 'mediaserver32', 'mediaserver64');
    const [pid = ''] = output.trim().split(/\s+/);
    if (!/^\d+$/.test(pid)) skip('Needs the media server’s process, which the shell does not find.');
    if ((await device.shell('su', '0', 'kill', '-9', pid)).code !== 0) skip('Needs root, to kill the media server.');
    expect((await events.next('onError')).args.slice(1)).toEqual([MediaError.SERVER_DIED, 0]);
    // A new player waits for init to start the server again, so the checks that follow find it running.
    await preparedPlayer(sounds.blip);
  });
});
