// What specs import.

export type { JavaClass, JavaObject, Thread } from './bridge/handles.js';
export { BridgeRefusal, FixtureCrash, JavaException } from './bridge/java-exception.js';
export type { JavaEvent, Listener } from './bridge/listener.js';
export type * from './bridge/types/fixture.js';
export type * from './bridge/types/graphics.js';
export type * from './bridge/types/java.js';
export * from './bridge/types/media.js';
export * from './bridge/types/os.js';
export type { Capability } from './devices/capabilities.js';
export { clips, type VideoClip } from './measure/clips.js';
export { FRAME_GRID, framePicture } from './measure/frame-code.js';
export * from './measure/index.js';
export { nanosToMs } from './measure/probe-rows.js';
export { parseUiFrames, skippedBefore, type UiFrame } from './measure/ui-frames.js';
export { analyseVideo, parseVideoUpdates, type VideoAnalysis, type VideoUpdate } from './measure/video-frames.js';
export { android, fixture, probes } from './spec/android.js';
export { type Capture, pictureOf, stageOnScreen, viewBitmap } from './spec/captures.js';
export { device } from './spec/device.js';
export { matchers, type ThrowDetails } from './spec/matchers.js';
export { attach, iterations, type Metric, observe, outcomeOf, sample } from './spec/recording.js';
export { byApi, inconclusive, memoryBackend, needs, needsApi, skip } from './spec/requirements.js';
export { startTimingControl, type TimingControl } from './spec/timing-control.js';
export { poll } from './support/wait.js';
