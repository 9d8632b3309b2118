import type { JavaObject } from '../handles.js';
import type { MediaPlayer } from './media.js';

// The probes behind `listen`. Their Java sources say what each member does.

export interface SoundRecorder extends JavaObject {
  session(): Promise<number>;
  take(): Promise<Buffer>;
  close(): Promise<void>;
}

export interface ControlTone extends JavaObject {
  play(): Promise<bigint>;
  close(): Promise<void>;
}

export interface SoundProbeClasses {
  ControlTone: { new: (session: number, hertz: number, amplitude: number, durationMs: number) => Promise<ControlTone> };
  SoundRecorder: {
    new: (intervalMs: number) => Promise<SoundRecorder>;
    sampleRate(): Promise<number>;
    start(player: MediaPlayer): Promise<bigint>;
  };
}
