// What specs and droidproof.config.ts import.

export type { JavaClass, JavaObject, Thread } from './bridge/handles.js';
export { BridgeRefusal, FixtureCrash, JavaException } from './bridge/java-exception.js';
export type { JavaEvent, Listener } from './bridge/listener.js';
export type * from './bridge/types/buffering-params.js';
export type * from './bridge/types/fixture.js';
export type * from './bridge/types/graphics.js';
export type * from './bridge/types/java.js';
export * from './bridge/types/media.js';
export type * from './bridge/types/media-probes.js';
export type * from './bridge/types/memory-data-source.js';
export * from './bridge/types/os.js';
export type * from './bridge/types/recorder.js';
export * from './bridge/types/view.js';
export { type Config, defineConfig } from './config/config.js';
export type { Capability } from './devices/capabilities.js';
export { type BufferingTimeline, downloadedAt, parseDownload } from './measure/media/buffering.js';
export { type AudioClip, clips, sounds, type VideoClip } from './measure/media/clips.js';
export {
  formatClips,
  formatSounds,
  type NeedsDecoder,
  type ShapedClip,
  shapedClips,
} from './measure/media/format-clips.js';
export { FRAME_GRID, framePicture } from './measure/media/frame-code.js';
export { type Cue, multilingualClip, streamVariants, subRip } from './measure/media/track-clips.js';
export * from './measure/index.js';
export { midiFile, type MidiNote, wavHeader } from './measure/media/audio-files.js';
export {
  droppedEveryTime,
  framesLostToLateStart,
  longestDroppedRun,
  spanOfFrames,
} from './measure/media/dropped-frames.js';
export { percentile } from './measure/statistics.js';
export type { FrameTimeline, TimelineFrame, VideoStrip } from './measure/frames/timelines.js';
export type { ExpectedNote, SoundMark, SoundPoint, SoundTimeline } from './measure/sound/sound-timeline.js';
export { longestSilenceMs, type Moment } from './measure/sound/moments.js';
export { hertzOfNote, isSamePitch } from './measure/sound/pitch.js';
export { ANNOUNCEMENT, beepClip, CLIP_HERTZ, soundClips } from './measure/sound/sound-clips.js';
export { melodyOf, type Tone, tonesIn } from './measure/sound/tones.js';
export type { Span, Timing } from './measure/timing/timing-excuse.js';
export { nanosToMs, probeRows } from './measure/probe-rows.js';
export {
  commonestStack,
  explainUiFrame,
  isJanky,
  parseUiFrames,
  skippedBefore,
  type UiStage,
  type UiFrame,
} from './measure/frames/ui-frames.js';
export { analyseVideo, parseVideoUpdates, type VideoAnalysis, type VideoUpdate } from './measure/media/video-frames.js';
export { android, fixture, probes } from './spec/android.js';
export type { Calibration } from './record/run-record.js';
export { calibration } from './spec/calibration.js';
export { type Capture, looksLike, pictureOf, stageOnScreen, viewBitmap } from './spec/captures.js';
export { device } from './spec/device.js';
export { measureFrames } from './spec/frames.js';
export { type Ear, listen, type ListenOptions, type ToneOptions } from './spec/listening.js';
export { soundControl } from './spec/sound-control.js';
export { matchers, type ThrowDetails } from './spec/matchers.js';
export { attach, iterations, type Metric, observe, outcomeOf, sample } from './spec/recording.js';
export { type Round, sampleRounds } from './spec/sample-rounds.js';
export { byApi, has, inconclusive, memoryBackend, needs, needsApi, skip, unobservable } from './spec/requirements.js';
export { attachBuffering, attachFrames, attachSound, attachVideoStrip, frameTimelineOf } from './spec/timelines.js';
export { letPass, startTimingControl, type TimingControl } from './spec/timing-control.js';
export { poll } from './support/wait.js';
