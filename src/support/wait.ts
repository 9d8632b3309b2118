import { setTimeout as sleep } from 'node:timers/promises';
import { InfrastructureError } from './errors.js';

/** Settles as `work` does, or rejects with the given error once the limit has passed. */
export async function withLimit<T>(work: PromiseLike<T>, limitMs: number, onTimeout: () => Error): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  try {
    return await new Promise<T>((resolve, reject) => {
      timer = setTimeout(() => reject(onTimeout()), limitMs);
      work.then(resolve, reject);
    });
  } finally {
    clearTimeout(timer);
  }
}

/** A limit on a wait for a tool or a device. `what` completes "waiting for ...". */
export function within<T>(limitMs: number, what: string, work: PromiseLike<T>): Promise<T> {
  return withLimit(work, limitMs, () => gaveUp(limitMs, what));
}

export function gaveUp(limitMs: number, what: string): InfrastructureError {
  return new InfrastructureError(`Gave up after ${limitMs / 1000} s of waiting for ${what}.`);
}

/** Asks until the answer satisfies `isDone` or the limit passes, and returns the last answer either way. */
export async function poll<T>(
  ask: () => T | Promise<T>,
  isDone: (answer: T) => boolean,
  limitMs: number,
  intervalMs = 50,
): Promise<T> {
  const deadline = performance.now() + limitMs;
  for (;;) {
    const answer = await ask();
    if (isDone(answer) || performance.now() >= deadline) return answer;
    await sleep(intervalMs);
  }
}

export async function waitUntil(limitMs: number, what: string, holds: () => boolean | Promise<boolean>): Promise<void> {
  if (!(await poll(holds, Boolean, limitMs))) throw gaveUp(limitMs, what);
}

/** Stops waiting when the signal fires. The work itself goes on until its processes are stopped. */
export function abortable<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason as Error);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    void work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}

export interface Deferred<T> {
  promise: Promise<T>;
  resolve: (value: T) => void;
  reject: (error: Error) => void;
}

/** `Promise.withResolvers`, which Node 20 lacks. A rejection that nobody awaits is not an error. */
export function deferred<T>(): Deferred<T> {
  const settlers = {} as Omit<Deferred<T>, 'promise'>;
  const promise = new Promise<T>((resolve, reject) => Object.assign(settlers, { resolve, reject }));
  promise.catch(() => undefined);
  return { promise, ...settlers };
}
