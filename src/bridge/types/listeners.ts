import type { AnnouncerCallbacks, VideoScenarioCallbacks, WatchedFrameCallbacks } from './fixture.js';
import type { MediaTimeCallbacks, PlayerCallbacks } from './media.js';
import type { FrameMetricsCallbacks, SurfaceTextureCallbacks } from './view.js';

const FIXTURE = 'dev.droidproof.fixture';
const PLAYER_LISTENERS = [
  'Prepared',
  'VideoSizeChanged',
  'SeekComplete',
  'Info',
  'BufferingUpdate',
  'Completion',
  'Error',
];

/** The callbacks of each kind of listener. */
export interface ListenerKinds {
  TextureView: SurfaceTextureCallbacks;
  MediaPlayer: PlayerCallbacks;
  MediaTime: MediaTimeCallbacks;
  FrameMetrics: FrameMetricsCallbacks;
  Announcer: AnnouncerCallbacks;
  VideoScenario: VideoScenarioCallbacks;
  WatchedFrame: WatchedFrameCallbacks;
}

export const LISTENER_INTERFACES: Record<keyof ListenerKinds, string[]> = {
  TextureView: ['android.view.TextureView$SurfaceTextureListener'],
  MediaPlayer: PLAYER_LISTENERS.map((name) => `android.media.MediaPlayer$On${name}Listener`),
  MediaTime: ['android.media.MediaPlayer$OnMediaTimeDiscontinuityListener'],
  FrameMetrics: ['android.view.Window$OnFrameMetricsAvailableListener'],
  Announcer: [`${FIXTURE}.scenarios.Announcer$Listener`],
  VideoScenario: [`${FIXTURE}.scenarios.VideoScenario$Listener`],
  WatchedFrame: [`${FIXTURE}.probes.WatchedFrame$Listener`],
};

/** The callbacks of a listener of several kinds at once. */
export type CallbacksOf<Kinds extends keyof ListenerKinds> = {
  [Kind in Kinds]: (callbacks: ListenerKinds[Kind]) => void;
}[Kinds] extends (callbacks: infer All) => void
  ? All
  : never;
