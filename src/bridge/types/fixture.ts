import type { JavaObject } from '../handles.js';
import type { Listener } from '../listener.js';
import type { Bitmap, Canvas, JavaColour, Rect, Surface } from './graphics.js';
import type { MediaPlayer } from './media.js';
import type { MediaProbeClasses } from './media-probes.js';
import type { Recorder } from './recorder.js';
import type { SoundProbeClasses } from './sound-probes.js';
import type { Context, FrameLayout, SurfaceView, TextureView, View, Window } from './view.js';
import type { ByteBuffer, Bytes } from './java.js';
import type { AssetFileDescriptor, MemoryFile, Parcel, ParcelFileDescriptor, SharedMemory } from './os.js';

// The fixture's own classes. Their Java sources say what each member does.

export interface Stage extends FrameLayout<'dev.droidproof.fixture.Stage'> {
  show(view: View, width: number, height: number): Promise<void>;
  resize(view: View, width: number, height: number): Promise<void>;
  origin(): Promise<[left: number, top: number]>;
}

export interface AnnouncerCallbacks {
  onSoundStarted: [number: number];
  onSoundCompleted: [number: number];
  onFailed: [reason: string];
  onClickHandled: [nanos: bigint];
}

export interface VideoScenarioCallbacks {
  onRenderingStarted: [];
  onCompleted: [];
  onFailed: [reason: string];
}

export interface WatchedFrameCallbacks {
  onAttached: [available: boolean];
  onDrawStarted: [];
  onDrawFinished: [];
}

export interface Announcer extends JavaObject {
  setListener(listener: Listener<AnnouncerCallbacks>): Promise<void>;
  arrange(audioSession: number, pauseMs: number): Promise<void>;
}

export interface VideoScenario extends JavaObject {
  player(): Promise<MediaPlayer>;
  watch(listener: Listener<VideoScenarioCallbacks>, frameReader: Recorder | null): Promise<void>;
}

export interface FixtureClass {
  activity(): Promise<Context>;
  context(): Promise<Context>;
  stage(): Promise<Stage>;
  announcer(): Promise<Announcer>;
  video(): Promise<VideoScenario>;
  openClip(file: string): Promise<AssetFileDescriptor>;
  readClip(file: string): Promise<Buffer>;
  rawResource(name: string): Promise<number>;
  window(): Promise<Window>;
  isStopped(): Promise<boolean>;
  awaitFrames(count: number): Promise<void>;
  refreshRate(): Promise<number>;
}

export interface WatchedFrame extends View<'dev.droidproof.fixture.probes.WatchedFrame'> {
  captureInNextDraw(): Promise<void>;
  captured(): Promise<Bitmap | null>;
}

export type StallPoint = 'BEFORE_FRAME' | 'IDLE' | 'ANIMATION' | 'LAYOUT' | 'DRAW';

export interface StallView extends View<'dev.droidproof.fixture.probes.StallView'> {
  drawFrames(count: number): Promise<void>;
  framesDrawn(): Promise<number>;
  stall(point: StallPoint, millis: number): Promise<void>;
}

export interface FrameRecorder extends Recorder {
  close(): Promise<void>;
  fallBehind(millis: number): Promise<void>;
  metricOfLastFrame(id: number): Promise<bigint>;
}

export interface FrameCallbacks extends Recorder {
  postAndRemove(posted: number[], delaysMs: number[], removed: number[]): Promise<void>;
}

export interface GlProducer extends JavaObject {
  postGrid(width: number, height: number, columns: number, colours: readonly JavaColour[]): Promise<void>;
}

export interface Peer extends JavaObject<'dev.droidproof.fixture.probes.Peer'> {
  pid(): Promise<number>;
  readByte(descriptor: ParcelFileDescriptor, offset: number): Promise<number>;
  send(memory: SharedMemory): Promise<number>;
  map(protection: number): Promise<void>;
  get(index: number): Promise<number>;
  put(index: number, value: number): Promise<void>;
  isReadOnly(): Promise<boolean>;
  closeMemory(): Promise<void>;
}

export interface ProbeClasses extends MediaProbeClasses, SoundProbeClasses {
  CroppingProducer: {
    new: (surface: Surface) => Promise<JavaObject & { post(bitmap: Bitmap, crop: Rect): Promise<void> }>;
  };
  DrawingPace: { measure(readsBack: boolean): Promise<Buffer> };
  FrameCallbacks: { new: () => Promise<FrameCallbacks> };
  FrameTicker: { new: () => Promise<Recorder> };
  GlProducer: { new: (surface: Surface) => Promise<GlProducer> };
  SoftwareActivity: {
    open(): Promise<void>;
    dismiss(): Promise<void>;
    content(): Promise<FrameLayout | null>;
    window(): Promise<Window>;
  };
  StallSampler: { new: () => Promise<JavaObject & { stacks(): Promise<string[]> }> };
  StallView: { new: () => Promise<StallView> };
  Timings: {
    copy(memory: MemoryFile | ByteBuffer, write: boolean, rounds: number): Promise<bigint>;
    getBitmap(view: TextureView, rounds: number): Promise<bigint>;
  };
  Descriptors: {
    ofFile(content: Bytes): Promise<ParcelFileDescriptor>;
    newMemoryFileWithNoneLeft(): Promise<MemoryFile>;
    createSharedMemoryWithNoneLeft(): Promise<SharedMemory>;
  };
  FrameRecorder: { new: (window?: Window) => Promise<FrameRecorder> };
  Mappings: {
    containing(text: string): Promise<string[]>;
    sharedMemoryDescriptors(): Promise<number>;
    descriptorsStartingWith(bytes: Uint8Array): Promise<number>;
    census(): Promise<[descriptors: number, mappings: number, threads: number]>;
    collectGarbage(): Promise<void>;
  };
  Members: {
    modifiers(className: string): Promise<string>;
    isA(className: string, supertype: string): Promise<boolean>;
    method(className: string, name: string, parameters: string[]): Promise<string>;
    constructorOf(className: string, parameters: string[]): Promise<string>;
    exceptions(className: string, name: string): Promise<string[]>;
  };
  MemoryRaces: {
    misplacedReads(file: MemoryFile, rounds: number): Promise<number>;
    unmapWhileReading(buffer: ByteBuffer): Promise<void>;
  };
  Parcels: {
    read<T>(className: string, parcel: Parcel): Promise<T>;
    startActivityWith(extra: SharedMemory): Promise<void>;
  };
  Patterns: {
    postColours(view: TextureView, colours: readonly JavaColour[]): Promise<void>;
    useFullColour(view: SurfaceView): Promise<void>;
    tryPostGrid(view: SurfaceView, columns: number, colours: readonly JavaColour[]): Promise<boolean>;
    clipToCircle(view: View): Promise<void>;
    drawGrid(canvas: Canvas, columns: number, colours: readonly JavaColour[]): Promise<void>;
    postGrid(view: TextureView, columns: number, colours: readonly JavaColour[]): Promise<void>;
  };
  Peer: { new: () => Promise<Peer> };
  Pixels: { rgba(bitmap: Bitmap): Promise<Buffer> };
  SchedulingControl: { new: (likeMainThread: boolean) => Promise<Recorder & { close(): Promise<void> }> };
  WatchedFrame: {
    new: <C extends WatchedFrameCallbacks>(child: TextureView, listener: Listener<C>) => Promise<WatchedFrame>;
  };
}
