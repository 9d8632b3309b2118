import type { JavaObject } from '../handles.js';
import type { Listener } from '../listener.js';
import type { BufferingParams } from './buffering-params.js';
import type { MemoryDataSource } from './memory-data-source.js';
import type { Context } from './view.js';
import type { Surface } from './graphics.js';
import type { FileDescriptor, Long } from './java.js';
import type { AssetFileDescriptor } from './os.js';

export const MediaInfo = {
  STARTED_AS_NEXT: 2,
  VIDEO_RENDERING_START: 3,
  BUFFERING_START: 701,
  BUFFERING_END: 702,
  NETWORK_BANDWIDTH: 703,
  METADATA_UPDATE: 802,
} as const;
export const MediaError = {
  UNKNOWN: 1,
  SERVER_DIED: 100,
  INVALID_OPERATION: -38,
  IO: -1004,
  MALFORMED: -1007,
  UNSUPPORTED: -1010,
  SYSTEM: -(2 ** 31),
} as const;
export const SeekMode = { PREVIOUS_SYNC: 0, NEXT_SYNC: 1, CLOSEST_SYNC: 2, CLOSEST: 3 } as const;
export const SyncSource = { DEFAULT: 0, SYSTEM_CLOCK: 1, AUDIO: 2, VSYNC: 3 } as const;
export const AudioAdjustMode = { DEFAULT: 0, STRETCH: 1, RESAMPLE: 2 } as const;
export const TrackType = { VIDEO: 1, AUDIO: 2, TIMED_TEXT: 3 } as const;

export type Uri = JavaObject<'android.net.Uri'>;
export type AudioAttributes = JavaObject<'android.media.AudioAttributes'>;

export interface PlaybackParams extends JavaObject<'android.media.PlaybackParams'> {
  getSpeed(): Promise<number>;
  setSpeed(speed: number): Promise<PlaybackParams>;
  setPitch(pitch: number): Promise<PlaybackParams>;
}

export interface SyncParams extends JavaObject<'android.media.SyncParams'> {
  allowDefaults(): Promise<SyncParams>;
  getSyncSource(): Promise<number>;
  setSyncSource(source: number): Promise<SyncParams>;
  getAudioAdjustMode(): Promise<number>;
  setAudioAdjustMode(mode: number): Promise<SyncParams>;
  getTolerance(): Promise<number>;
  setTolerance(tolerance: number): Promise<SyncParams>;
  getFrameRate(): Promise<number>;
  setFrameRate(framesPerSecond: number): Promise<SyncParams>;
}

export interface MediaTimestamp extends JavaObject<'android.media.MediaTimestamp'> {
  getAnchorMediaTimeUs(): Promise<bigint>;
  /** Misspelt in Android. The right spelling came only with API 29. */
  getAnchorSytemNanoTime(): Promise<bigint>;
  getMediaClockRate(): Promise<number>;
}

export interface TrackInfo extends JavaObject<'android.media.MediaPlayer$TrackInfo'> {
  getTrackType(): Promise<number>;
  getLanguage(): Promise<string>;
  toString(): Promise<string>;
}

export interface PlayerMetrics extends JavaObject<'android.os.PersistableBundle'> {
  get(key: string): Promise<string | number | bigint | null>;
}

export interface MediaTimeCallbacks {
  onMediaTimeDiscontinuity: [player: MediaPlayer, timestamp: MediaTimestamp];
}

export interface PlayerCallbacks {
  onPrepared: [player: MediaPlayer];
  onVideoSizeChanged: [player: MediaPlayer, width: number, height: number];
  onSeekComplete: [player: MediaPlayer];
  onInfo: [player: MediaPlayer, what: number, extra: number];
  onBufferingUpdate: [player: MediaPlayer, percent: number];
  onCompletion: [player: MediaPlayer];
  onError: [player: MediaPlayer, what: number, extra: number];
}

type SetListener<Name extends keyof PlayerCallbacks> = <C extends Pick<PlayerCallbacks, Name>>(
  listener: Listener<C> | null,
) => Promise<void>;

export interface MediaPlayer extends JavaObject<'android.media.MediaPlayer'> {
  setDataSource(source: string | FileDescriptor | AssetFileDescriptor | MemoryDataSource): Promise<void>;
  setDataSource(context: Context, uri: Uri): Promise<void>;
  setDataSource(descriptor: FileDescriptor, offset: Long, length: Long): Promise<void>;
  setSurface(surface: Surface | null): Promise<void>;
  prepare(): Promise<void>;
  prepareAsync(): Promise<void>;
  start(): Promise<void>;
  pause(): Promise<void>;
  stop(): Promise<void>;
  setDisplay(holder: null): Promise<void>;
  /** The mode needs API 26. */
  seekTo(millis: number, mode?: number): Promise<void>;
  setLooping(looping: boolean): Promise<void>;
  isLooping(): Promise<boolean>;
  setVolume(left: number, right: number): Promise<void>;
  setAudioStreamType(type: number): Promise<void>;
  setAudioAttributes(attributes: AudioAttributes | null): Promise<void>;
  getAudioSessionId(): Promise<number>;
  setAudioSessionId(id: number): Promise<void>;
  attachAuxEffect(id: number): Promise<void>;
  setVideoScalingMode(mode: number): Promise<void>;
  setPlaybackParams(params: PlaybackParams): Promise<void>;
  getPlaybackParams(): Promise<PlaybackParams>;
  setSyncParams(params: SyncParams): Promise<void>;
  getSyncParams(): Promise<SyncParams>;
  getTimestamp(): Promise<MediaTimestamp | null>;
  setNextMediaPlayer(next: MediaPlayer | null): Promise<void>;
  getTrackInfo(): Promise<TrackInfo[]>;
  getSelectedTrack(trackType: number): Promise<number>;
  selectTrack(index: number): Promise<void>;
  deselectTrack(index: number): Promise<void>;
  getMetrics(): Promise<PlayerMetrics | null>;
  /** These three are hidden, and gone by API 29. */
  getDefaultBufferingParams(): Promise<BufferingParams>;
  getBufferingParams(): Promise<BufferingParams>;
  setBufferingParams(params: BufferingParams): Promise<void>;
  setOnMediaTimeDiscontinuityListener(listener: Listener<MediaTimeCallbacks>): Promise<void>;
  clearOnMediaTimeDiscontinuityListener(): Promise<void>;
  setOnBufferingUpdateListener: SetListener<'onBufferingUpdate'>;
  reset(): Promise<void>;
  release(): Promise<void>;
  isPlaying(): Promise<boolean>;
  getDuration(): Promise<number>;
  getCurrentPosition(): Promise<number>;
  getVideoWidth(): Promise<number>;
  getVideoHeight(): Promise<number>;
  setOnPreparedListener: SetListener<'onPrepared'>;
  setOnVideoSizeChangedListener: SetListener<'onVideoSizeChanged'>;
  setOnSeekCompleteListener: SetListener<'onSeekComplete'>;
  setOnInfoListener: SetListener<'onInfo'>;
  setOnCompletionListener: SetListener<'onCompletion'>;
  setOnErrorListener: SetListener<'onError'>;
}

export interface MediaPlayerClass {
  /** The form with a context needs API 34. */
  new: (context?: Context | null) => Promise<MediaPlayer>;
  create(context: Context, source: Uri | number): Promise<MediaPlayer | null>;
}
