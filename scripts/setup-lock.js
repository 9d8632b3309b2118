import { readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

/** Longer than any install, so that a reused process id cannot hold the lock for ever. */
const LONGEST_HOLD_MS = 30 * 60_000;

/**
 * Runs `work` while holding a lock file that names this process. A dead owner's lock is taken over.
 * @type {(path: string, work: () => Promise<void>) => Promise<void>}
 */
export async function withSetupLock(path, work) {
  for (let waits = 0; !tryCreate(path); waits++) {
    if (waits === 2) console.error('Waiting for another set-up of this folder...');
    removeIfAbandoned(path);
    await sleep(200);
  }
  const release = () => rmSync(path, { force: true });
  process.on('exit', release);
  try {
    await work();
  } finally {
    process.off('exit', release);
    release();
  }
}

/** @type {(path: string) => boolean} */
function tryCreate(path) {
  try {
    writeFileSync(path, String(process.pid), { flag: 'wx' });
    return true;
  } catch (error) {
    if (errorCode(error) === 'EEXIST') return false;
    throw error;
  }
}

/**
 * A second lock lets one waiter judge at a time; otherwise one could remove the lock that another has just taken.
 * @type {(path: string) => void}
 */
function removeIfAbandoned(path) {
  const judge = `${path}.takeover`;
  if (!tryCreate(judge)) {
    if (isAbandoned(judge)) rmSync(judge, { force: true });
    return;
  }
  if (isAbandoned(path)) rmSync(path, { force: true });
  rmSync(judge, { force: true });
}

/** @type {(path: string) => boolean} */
function isAbandoned(path) {
  try {
    const age = Date.now() - statSync(path).mtimeMs;
    const owner = Number(readFileSync(path, 'utf8'));
    if (!owner) return age > 5000;
    process.kill(owner, 0);
    return age > LONGEST_HOLD_MS;
  } catch (error) {
    return errorCode(error) === 'ESRCH';
  }
}

/** @type {(error: unknown) => string | undefined} */
function errorCode(error) {
  return /** @type {NodeJS.ErrnoException} */ (error).code;
}
