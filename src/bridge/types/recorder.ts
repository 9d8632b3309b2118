import type { JavaObject } from '../handles.js';

/** A probe that gathers rows of numbers, which a function in src/measure reads. */
export interface Recorder extends JavaObject {
  rows(): Promise<Buffer>;
}
