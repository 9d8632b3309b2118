import type { JavaObject } from '../handles.js';
import type { Listener } from '../listener.js';
import type { Bitmap, Canvas, Context, TextureView } from './graphics.js';
import type { ByteBuffer, Bytes } from './java.js';
import type { AssetFileDescriptor, MemoryFile, Parcel, ParcelFileDescriptor, SharedMemory } from './os.js';

// The fixture's own classes. Their Java sources say what each member does.

export interface Stage extends JavaObject<'dev.droidproof.fixture.Stage'> {
  show(view: TextureView | WatchedFrame, width: number, height: number): Promise<void>;
  origin(): Promise<[left: number, top: number]>;
}

export interface AnnouncerCallbacks {
  onSoundStarted: [number: number];
  onSoundCompleted: [number: number];
  onFailed: [reason: string];
  onClickHandled: [nanos: bigint];
}

export interface VideoScenarioCallbacks {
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
}

export interface VideoScenario extends JavaObject {
  watch(listener: Listener<VideoScenarioCallbacks>, frameReader: Recorder | null): Promise<void>;
}

export interface FixtureClass {
  activity(): Promise<Context>;
  context(): Promise<Context>;
  stage(): Promise<Stage>;
  announcer(): Promise<Announcer>;
  video(): Promise<VideoScenario>;
  openClip(file: string): Promise<AssetFileDescriptor>;
  refreshRate(): Promise<number>;
}

export type WatchedFrame = JavaObject<'dev.droidproof.fixture.probes.WatchedFrame'>;

/** A probe that gathers rows of numbers, which a function in src/measure reads. */
export interface Recorder extends JavaObject {
  rows(): Promise<Buffer>;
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

export interface ProbeClasses {
  Descriptors: {
    ofFile(content: Bytes): Promise<ParcelFileDescriptor>;
    newMemoryFileWithNoneLeft(): Promise<MemoryFile>;
    createSharedMemoryWithNoneLeft(): Promise<SharedMemory>;
  };
  FrameRecorder: { new: () => Promise<Recorder> };
  Mappings: {
    containing(text: string): Promise<string[]>;
    sharedMemoryDescriptors(): Promise<number>;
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
    readSharedMemory(parcel: Parcel): Promise<SharedMemory>;
    startActivityWith(extra: SharedMemory): Promise<void>;
  };
  Patterns: {
    /** Colours are Java ints, so signed: write `0xffff0000 | 0`. */
    drawGrid(canvas: Canvas, columns: number, colours: readonly number[]): Promise<void>;
    postGrid(view: TextureView, columns: number, colours: readonly number[]): Promise<void>;
  };
  Peer: { new: () => Promise<Peer> };
  Pixels: { rgba(bitmap: Bitmap): Promise<Buffer> };
  SchedulingControl: { new: () => Promise<Recorder> };
  VideoFrameReader: { new: (columns: number, rows: number) => Promise<Recorder> };
  WatchedFrame: {
    new: <C extends WatchedFrameCallbacks>(child: TextureView, listener: Listener<C>) => Promise<WatchedFrame>;
  };
}
