import { AssertionError } from 'node:assert';
import type { MediaPlayer } from '../bridge/types/media.js';
import type { SoundRecorder } from '../bridge/types/sound-probes.js';
import { nanosToMs } from '../measure/probe-rows.js';
import type { HeardControl } from '../measure/sound/control-verdict.js';
import { judgeMelody, type MelodyVerdict } from '../measure/sound/judge-melody.js';
import { type Moment, momentOf } from '../measure/sound/moments.js';
import type { ExpectedNote, SoundMark } from '../measure/sound/sound-timeline.js';
import type { Tone } from '../measure/sound/tones.js';
import { android, probes } from './android.js';
import { inconclusive } from './requirements.js';
import { requireStillHeard, soundControl } from './sound-control.js';
import { CAPTURE_INTERVAL_MS, followRecording, takeCaptures } from './sound-recording.js';
import { attachSound } from './timelines.js';

const HEARING_LIMIT_MS = 5000;

export interface ListenOptions {
  /** For the attachment and for failures, where a check listens to several players. */
  name?: string;
  /** The time between captures. Each is about 21 ms long, and 1 kB. */
  intervalMs?: number;
}

export interface ToneOptions {
  /** Leaves out what was heard before this time, such as one that `mark` gave. */
  afterMs?: number;
  /** For how long the last tone must be heard. */
  lastingMs?: number;
  /** Whether other tones may follow them, as in a clip that plays on. */
  allowsMore?: boolean;
  /** How long to wait for the tones. */
  limitMs?: number;
  /** Whether to attach the sound if it is right. A round of a metric need not. */
  attachesIfRight?: boolean;
}

/**
 * Moves the players to a new audio session, and starts to record it. Call it before they are given a source. It skips the
 * check on a device that cannot be heard.
 */
export async function listen(
  players: MediaPlayer | readonly MediaPlayer[] = [],
  { name = 'sound', intervalMs = CAPTURE_INTERVAL_MS }: ListenOptions = {},
): Promise<Ear> {
  const control = await soundControl();
  const recorder = await probes.SoundRecorder.new(intervalMs);
  const session = await recorder.session();
  for (const player of [players].flat()) await player.setAudioSessionId(session);
  return new Ear(name, session, control, recorder);
}

/** Hears one audio session. All times are milliseconds on the device's clock, which events and frames carry too. */
export class Ear {
  private readonly moments: Moment[] = [];
  private readonly marks: SoundMark[] = [];

  constructor(
    readonly name: string,
    readonly session: number,
    readonly control: HeardControl,
    private readonly recorder: SoundRecorder,
  ) {}

  /** Starts a player, and gives the time of the call. */
  async start(player: MediaPlayer): Promise<number> {
    return this.mark('start', nanosToMs(await probes.SoundRecorder.start(player)));
  }

  /** Labels a time in the attachment, by default the present, and gives it. */
  async mark(label: string, atMs?: number): Promise<number> {
    const ms = atMs ?? nanosToMs(await android.now());
    this.marks.push({ ms, label });
    return ms;
  }

  /** All that has been captured so far. */
  async heard(): Promise<readonly Moment[]> {
    for (const capture of await takeCaptures(this.recorder)) this.moments.push(momentOf(capture, this.control));
    return [...this.moments];
  }

  /** The same once it satisfies `isEnough`, or else after the limit. */
  until(isEnough: (moments: readonly Moment[]) => boolean, limitMs = HEARING_LIMIT_MS): Promise<readonly Moment[]> {
    return followRecording(() => this.heard(), isEnough, limitMs + this.control.delayMs);
  }

  /** Waits for tones of these pitches, in this order and with no other among them, and attaches the sound. */
  async expectTones(hertz: readonly number[], options: ToneOptions = {}): Promise<Tone[]> {
    const { afterMs = -Infinity, lastingMs = 0, allowsMore, limitMs, attachesIfRight = true } = options;
    if (hertz.length === 0) throw new Error('expectTones needs at least one pitch.');
    const judge = (moments: readonly Moment[]): MelodyVerdict =>
      judgeMelody(
        moments.filter(({ ms }) => ms > afterMs),
        { hertz, lastingMs, allowsMore },
      );
    const isDecided = (moments: readonly Moment[]): boolean => ['right', 'wrong'].includes(judge(moments).outcome);
    const { outcome, tones, text } = judge(await this.until(isDecided, limitMs));
    if (outcome !== 'right' || attachesIfRight) await this.attach(this.notesFor(hertz, tones, afterMs));
    if (outcome === 'right') return tones;
    if (outcome === 'unsure') inconclusive(`The machine was too busy to tell: the recorder was held up. ${text}`);
    if (outcome === 'silent') await requireStillHeard();
    const control = outcome === 'silent' ? ' A control tone is heard, so the device is not muted.' : '';
    throw new AssertionError({ message: `${this.name}: ${text}${control}` });
  }

  /** Puts what has been fetched so far in the check's report. */
  attach(notes?: ExpectedNote[]): Promise<void> {
    const points = this.moments.map(({ ms, levelDb, hertz }) => ({ ms, levelDb, hertz }));
    return attachSound(this.name, { points, notes, marks: this.marks });
  }

  /** Ends the recording before the check does. */
  close(): Promise<void> {
    return this.recorder.close();
  }

  /** Each expected pitch beside the tone that was heard in its place. Those with none share the time that is left. */
  private notesFor(hertz: readonly number[], tones: readonly Tone[], afterMs: number): ExpectedNote[] {
    const [firstMs = 0, lastMs = 0] = [this.moments[0]?.ms, this.moments.at(-1)?.ms];
    const restMs = tones.at(-1)?.toMs ?? Math.max(firstMs, afterMs);
    const timeOf = (index: number): number =>
      restMs + ((lastMs - restMs) * (index - tones.length)) / (hertz.length - tones.length);
    return hertz.map((expected, index) => ({
      ...(tones[index] ?? { fromMs: timeOf(index), toMs: timeOf(index + 1) }),
      hertz: expected,
    }));
  }
}
