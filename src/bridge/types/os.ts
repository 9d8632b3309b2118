import type { JavaObject } from '../handles.js';
import type { ByteArray, ByteBuffer, Bytes, FileDescriptor, InputStream, Long, OutputStream } from './java.js';

/** From android.system.OsConstants. They are the same on every architecture that Android runs on. */
export const Prot = { NONE: 0, READ: 1, WRITE: 2, EXEC: 4, READ_WRITE: 3 } as const;
export const Errno = { EPERM: 1, EINVAL: 22, EMFILE: 24 } as const;

export interface MemoryFile extends JavaObject<'android.os.MemoryFile'> {
  length(): Promise<number>;
  readBytes(buffer: Bytes | null, srcOffset: number, destOffset: number, count: number): Promise<number>;
  writeBytes(buffer: Bytes | null, srcOffset: number, destOffset: number, count: number): Promise<void>;
  getInputStream(): Promise<InputStream>;
  getOutputStream(): Promise<OutputStream>;
  allowPurging(allow: boolean): Promise<boolean>;
  isPurgingAllowed(): Promise<boolean>;
  close(): Promise<void>;
  /** Hidden. */
  deactivate(): Promise<void>;
  /** Hidden. */
  getFileDescriptor(): Promise<FileDescriptor>;
}

export interface MemoryFileClass {
  new: {
    (name: string | null, length: number): Promise<MemoryFile>;
    /** Hidden, and gone by API 14. */
    (descriptor: FileDescriptor | null, length: number, mode: string): Promise<MemoryFile>;
  };
  /** Hidden. */
  getSize(descriptor: FileDescriptor): Promise<number>;
}

export interface SharedMemory extends JavaObject<'android.os.SharedMemory'> {
  getSize(): Promise<number>;
  map(protection: number, offset: number, length: number): Promise<ByteBuffer>;
  mapReadOnly(): Promise<ByteBuffer>;
  mapReadWrite(): Promise<ByteBuffer>;
  setProtect(protection: number): Promise<boolean>;
  describeContents(): Promise<number>;
  writeToParcel(parcel: Parcel, flags: number): Promise<void>;
  close(): Promise<void>;
  /** Hidden. */
  getFd(): Promise<number>;
}

export interface SharedMemoryClass {
  create(name: string | null, size: number): Promise<SharedMemory>;
  unmap(buffer: ByteBuffer | null): Promise<void>;
  fromFileDescriptor(descriptor: ParcelFileDescriptor | null): Promise<SharedMemory>;
}

export interface Parcel extends JavaObject<'android.os.Parcel'> {
  setDataPosition(position: number): Promise<void>;
  dataSize(): Promise<number>;
  readFileDescriptor(): Promise<ParcelFileDescriptor>;
}

export interface ParcelClass {
  obtain(): Promise<Parcel>;
}

export interface ParcelFileDescriptor extends JavaObject<'android.os.ParcelFileDescriptor'> {
  getFileDescriptor(): Promise<FileDescriptor>;
  getFd(): Promise<number>;
  getStatSize(): Promise<bigint>;
  dup(): Promise<ParcelFileDescriptor>;
  close(): Promise<void>;
}

export interface ParcelFileDescriptorClass {
  dup(descriptor: FileDescriptor): Promise<ParcelFileDescriptor>;
  /** The reading end, then the writing end. */
  createPipe(): Promise<[ParcelFileDescriptor, ParcelFileDescriptor]>;
}

export interface AssetFileDescriptor extends JavaObject<'android.content.res.AssetFileDescriptor'> {
  getFileDescriptor(): Promise<FileDescriptor>;
  getStartOffset(): Promise<bigint>;
  getLength(): Promise<bigint>;
  close(): Promise<void>;
}

export interface OsClass {
  memfd_create(name: string, flags: number): Promise<FileDescriptor>;
  write(descriptor: FileDescriptor, bytes: Bytes, offset: number, count: number): Promise<number>;
  lseek(descriptor: FileDescriptor, offset: Long, whence: number): Promise<bigint>;
  close(descriptor: FileDescriptor): Promise<void>;
  sysconf(name: number): Promise<bigint>;
  pread(descriptor: FileDescriptor, into: ByteArray, offset: number, count: number, position: Long): Promise<number>;
}
