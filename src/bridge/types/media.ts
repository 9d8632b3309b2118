import type { JavaObject } from '../handles.js';
import type { Listener } from '../listener.js';
import type { Surface } from './graphics.js';
import type { FileDescriptor, Long } from './java.js';
import type { AssetFileDescriptor } from './os.js';

export const MediaInfo = { VIDEO_RENDERING_START: 3 } as const;

export interface PlayerCallbacks {
  onPrepared: [player: MediaPlayer];
  onVideoSizeChanged: [player: MediaPlayer, width: number, height: number];
  onSeekComplete: [player: MediaPlayer];
  onInfo: [player: MediaPlayer, what: number, extra: number];
  onCompletion: [player: MediaPlayer];
  onError: [player: MediaPlayer, what: number, extra: number];
}

type SetListener<Name extends keyof PlayerCallbacks> = <C extends Pick<PlayerCallbacks, Name>>(
  listener: Listener<C> | null,
) => Promise<void>;

export interface MediaPlayer extends JavaObject<'android.media.MediaPlayer'> {
  setDataSource(source: string | FileDescriptor | AssetFileDescriptor): Promise<void>;
  setDataSource(descriptor: FileDescriptor, offset: Long, length: Long): Promise<void>;
  setSurface(surface: Surface | null): Promise<void>;
  prepare(): Promise<void>;
  prepareAsync(): Promise<void>;
  start(): Promise<void>;
  pause(): Promise<void>;
  stop(): Promise<void>;
  seekTo(millis: number): Promise<void>;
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
