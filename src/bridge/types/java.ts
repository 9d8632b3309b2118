import type { JavaObject } from '../handles.js';

/** A `byte[]` that stays in the fixture, so that Java can fill it. See `android.bytes` and `android.read`. */
export type ByteArray = JavaObject<'[B'>;
/** A `byte[]` argument. Bytes from here are copied in. */
export type Bytes = ByteArray | Uint8Array;
/** A `long` argument. Results are always bigint. */
export type Long = bigint | number;

export interface FileDescriptor extends JavaObject<'java.io.FileDescriptor'> {
  valid(): Promise<boolean>;
}

export interface InputStream extends JavaObject<'java.io.InputStream'> {
  read(): Promise<number>;
  read(buffer: Bytes): Promise<number>;
  read(buffer: Bytes, offset: number, count: number): Promise<number>;
  available(): Promise<number>;
  skip(count: Long): Promise<bigint>;
  markSupported(): Promise<boolean>;
  mark(readLimit: number): Promise<void>;
  reset(): Promise<void>;
  close(): Promise<void>;
}

export interface OutputStream extends JavaObject<'java.io.OutputStream'> {
  write(bytes: number | Bytes): Promise<void>;
  write(bytes: Bytes, offset: number, count: number): Promise<void>;
  close(): Promise<void>;
}

/** Bytes are signed, as in Java. */
export interface ByteBuffer extends JavaObject<'java.nio.ByteBuffer'> {
  get(index?: number): Promise<number>;
  get(into: ByteArray): Promise<ByteBuffer>;
  put(value: number | Bytes): Promise<ByteBuffer>;
  put(index: number, value: number): Promise<ByteBuffer>;
  position(): Promise<number>;
  position(index: number): Promise<ByteBuffer>;
  limit(): Promise<number>;
  capacity(): Promise<number>;
  isDirect(): Promise<boolean>;
  isReadOnly(): Promise<boolean>;
  duplicate(): Promise<ByteBuffer>;
  slice(): Promise<ByteBuffer>;
}

export interface ByteBufferClass {
  allocate(capacity: number): Promise<ByteBuffer>;
  allocateDirect(capacity: number): Promise<ByteBuffer>;
}
