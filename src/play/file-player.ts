import { setTimeout as sleep } from 'node:timers/promises';
import { JavaException } from '../bridge/java-exception.js';
import type { Listener } from '../bridge/listener.js';
import type { ScratchFile } from '../bridge/types/media-probes.js';
import type { MediaPlayer, PlayerCallbacks } from '../bridge/types/media.js';
import { nanosToMs } from '../measure/probe-rows.js';
import { android } from '../spec/android.js';
import { poll } from '../support/wait.js';
import { type Hearing, startHearing } from './file-sound.js';
import { describePlayerError, describeRefusal, describeUnplayedTrack } from './player-errors.js';

const ANSWER_LIMIT_MS = 20_000;
const STALL_LIMIT_MS = 10_000;
const POLL_MS = 100;

/** The file does not play. The message says why. */
export class Unplayable extends Error {}

export interface Stretch {
  /** By the device's clock. */
  playedMs: number;
  reachedEnd: boolean;
}

/** A MediaPlayer with a file that nothing is known about: every wait ends, and every error is put in words. */
export class FilePlayer {
  private constructor(
    readonly player: MediaPlayer,
    private readonly events: Listener<PlayerCallbacks>,
    readonly hearing: Hearing,
  ) {}

  static async open(file: ScratchFile): Promise<FilePlayer> {
    const [player, events] = [await android.MediaPlayer.new(), await android.listener('MediaPlayer')];
    await player.setOnPreparedListener(events);
    await player.setOnSeekCompleteListener(events);
    await player.setOnCompletionListener(events);
    await player.setOnErrorListener(events);
    await player.setOnInfoListener(events);
    const hearing = await startHearing(player);
    await player.setDataSource(await (await file.open()).getFileDescriptor()).catch(asRefusal);
    return new FilePlayer(player, events, hearing);
  }

  prepare(): Promise<void> {
    // Newer levels swallow setDataSource's IOException, so a refused file shows here as a player with no source.
    return this.request(() => this.player.prepareAsync().catch(asRefusal), 'onPrepared', 'preparing');
  }

  seek(ms: number, mode?: number): Promise<void> {
    const seek = (): Promise<void> => (mode === undefined ? this.player.seekTo(ms) : this.player.seekTo(ms, mode));
    return this.request(seek, 'onSeekComplete', 'seeking');
  }

  /** Plays from where it is until the end, or until it has advanced that far, or has long since been due to. */
  async play(limitMs: number): Promise<Stretch> {
    const [from, completions] = [await this.player.getCurrentPosition(), this.events.all('onCompletion').length];
    const began = await android.now();
    await this.player.start();
    let [position, advancedAt] = [from, performance.now()];
    const giveUpAt = performance.now() + STALL_LIMIT_MS + 2 * limitMs;
    while (position - from < limitMs && performance.now() < giveUpAt) {
      await sleep(POLL_MS);
      this.throwIfFailed();
      const completion = this.events.all('onCompletion')[completions];
      if (completion) return { playedMs: nanosToMs(Number(completion.timeNanos - began)), reachedEnd: true };
      const now = await this.player.getCurrentPosition();
      if (now > position) [position, advancedAt] = [now, performance.now()];
      if (performance.now() - advancedAt > STALL_LIMIT_MS) {
        throw new Unplayable(`Playback stuck at ${position} ms for ${STALL_LIMIT_MS / 1000} s, with no error.`);
      }
    }
    await this.player.pause();
    return { playedMs: position - from, reachedEnd: false };
  }

  /** A player that can decode one of its two tracks plays on without the other. */
  unplayedTracks(): string[] {
    return this.events.all('onInfo').flatMap(({ args: [, what] }) => describeUnplayedTrack(what) ?? []);
  }

  private async request(ask: () => Promise<void>, answer: keyof PlayerCallbacks, what: string): Promise<void> {
    const before = this.events.all(answer).length;
    await ask();
    const isAnswered = (): boolean => {
      this.throwIfFailed();
      return this.events.all(answer).length > before;
    };
    if (await poll(isAnswered, Boolean, ANSWER_LIMIT_MS, 5)) return;
    throw new Unplayable(`MediaPlayer was still ${what} after ${ANSWER_LIMIT_MS / 1000} s.`);
  }

  private throwIfFailed(): void {
    const [error] = this.events.all('onError');
    if (error) throw new Unplayable(describePlayerError(error.args[1], error.args[2]));
  }
}

function asRefusal(error: unknown): never {
  throw error instanceof JavaException ? new Unplayable(describeRefusal(error.message)) : error;
}
