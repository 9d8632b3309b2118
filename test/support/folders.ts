import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

/** A new folder, with a space in its name, holding the given files. It is removed when the test file ends. */
export function folderWith(files = {}, { mode } = {}) {
  const folder = realpathSync.native(mkdtempSync(join(tmpdir(), 'droidproof test ')));
  process.setMaxListeners(0).on('exit', () => remove(folder));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content, { mode });
  }
  return folder;
}

/** Windows keeps a folder that is a process's working folder, or that holds an open file. */
function remove(folder) {
  process.chdir(tmpdir());
  try {
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  } catch (error) {
    if (process.platform !== 'win32') throw error;
  }
}
