import type { JavaObject } from '../handles.js';
import type { ByteBuffer, Bytes, FileDescriptor, Long } from './java.js';
import type { MediaPlayer } from './media.js';
import type { MemoryDataSource } from './memory-data-source.js';
import type { MemoryFile, ParcelFileDescriptor } from './os.js';
import type { Recorder } from './recorder.js';
import type { TextureView } from './view.js';

// The fixture's sources and servers. Their Java sources say what each member does.

export interface ClipServer extends Recorder {
  url(path: string): Promise<string>;
  allow(totalBytes: Long): Promise<void>;
  throttle(bytesPerSecond: Long): Promise<void>;
  put(path: string, content: Bytes): Promise<void>;
  setPlaylist(text: string): Promise<void>;
  sent(): Promise<bigint>;
  close(): Promise<void>;
  requests(): Promise<string[]>;
}

export interface CueRecorder extends JavaObject {
  addSource(source: FileDescriptor, mimeType: string): Promise<void>;
  cues(): Promise<[text: string | null, positionMs: number][]>;
}

export interface Players extends JavaObject {
  constructOnLooperThread(): Promise<MediaPlayer>;
  startAndReset(player: MediaPlayer): Promise<void>;
}

export interface ScratchFile extends JavaObject<'dev.droidproof.fixture.probes.ScratchFile'> {
  append(content: Bytes): Promise<void>;
  path(): Promise<string>;
  open(): Promise<ParcelFileDescriptor>;
}

export interface VideoFrameReader extends Recorder {
  follow(view: TextureView, player: MediaPlayer): Promise<void>;
}

export interface MediaProbeClasses {
  ClipServer: { new: (head: Bytes, length: Long) => Promise<ClipServer> };
  CueRecorder: { new: (player: MediaPlayer) => Promise<CueRecorder> };
  Decoders: { types(): Promise<string[]> };
  MemoryDataSource: { new: (memory: Bytes | ByteBuffer | MemoryFile) => Promise<MemoryDataSource> };
  Players: {
    new: (threadName: string) => Promise<Players>;
    nanosToRelease(player: MediaPlayer): Promise<bigint>;
    nanosToFirstSound(player: MediaPlayer): Promise<bigint>;
  };
  /** The nanoseconds to prepare, to show a frame and for each seek, as 64-bit values. */
  PlayerTimings: {
    measure(players: Players, view: TextureView, clip: string, count: number, seeksMs: number[]): Promise<Buffer>;
  };
  ScratchFile: { new: (content: Bytes) => Promise<ScratchFile> };
  VideoFrameReader: { new: (columns: number, rows: number) => Promise<VideoFrameReader> };
}
