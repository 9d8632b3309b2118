import { mkdirSync } from 'node:fs';
import { join, posix } from 'node:path';
import { errorCode, messageOf } from '../../support/errors.js';

export const MAX_FILE_BYTES = 1024 ** 3;
/** Where the shell user may write on Android. */
const WRITABLE = ['/data/local/tmp', '/sdcard'];

/** The device's file system: a folder of the machine that no device path can lead out of. */
export class DeviceFiles {
  constructor(readonly root: string) {
    for (const folder of WRITABLE) mkdirSync(this.toHostPath(folder), { recursive: true });
  }

  toHostPath(devicePath: string): string {
    return join(this.root, posix.resolve('/', devicePath));
  }

  toWritableHostPath(devicePath: string): string {
    const path = posix.resolve('/', devicePath);
    if (!WRITABLE.some((folder) => `${path}/`.startsWith(`${folder}/`))) throw new Error('Permission denied');
    return this.toHostPath(path);
  }
}

const REASONS: Record<string, string> = {
  ENOENT: 'No such file or directory',
  EISDIR: 'Is a directory',
  ERR_FS_EISDIR: 'Is a directory',
  ENOTDIR: 'Not a directory',
  EEXIST: 'File exists',
};

/** In Android's words. Node's own would show the path on the machine. */
export function describeFileError(error: unknown): string {
  const code = errorCode(error);
  return code === undefined ? messageOf(error) : (REASONS[code] ?? code);
}
