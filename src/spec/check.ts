import { AsyncLocalStorage } from 'node:async_hooks';
import type { Bridge } from '../bridge/bridge.js';
import type { Capability } from '../devices/capabilities.js';
import type { DeviceInfo } from '../devices/device-info.js';
import type { LogLine } from '../measure/logcat.js';
import type { Picture, Region } from '../measure/pictures/picture.js';
import type { Attachment, MetricRecord, Observation } from '../record/run-record.js';

/** What a check can do with its device, whatever the device is and however it is reached. */
export interface DeviceAccess {
  readonly info: DeviceInfo;
  bridge(): Promise<Bridge>;
  shell(words: string[]): Promise<{ code: number; output: string }>;
  restartFixture(): Promise<void>;
  screen(needed?: Region): Promise<Picture>;
  /** The log from the start of the check up to now. */
  log(): Promise<LogLine[]>;
}

/** The check that is running, and what it has recorded so far. */
export interface Check {
  readonly device: DeviceAccess;
  readonly iterations: number;
  /** The time that `sampleRounds` may fill with more rounds than `iterations`. 0 if that number was asked for. */
  readonly samplingMs: number;
  /** In a turn of `versus`: waits while the other side works, and says whether to do another round. */
  readonly awaitRound?: (isRoundDue: boolean) => Promise<boolean>;
  readonly needs: Set<Capability>;
  /** In words, if the check does not apply to every level. */
  apiLevels?: string;
  /** The values that `byApi` has chosen, in words. */
  readonly expectedByLevel?: Set<string>;
  readonly observations: Observation[];
  readonly samples: Omit<MetricRecord, 'profile'>[];
  attach(name: string, type: Attachment['type'], content: Buffer | string): void;
  /** Ends the check here. */
  stop(status: 'skipped' | 'inconclusive', reason: string): never;
}

/** A test or a hook, as seen by the code that it started, however long after it that code runs. */
export interface Owner {
  /** Throws as `requireOpen` does. */
  check(): Check | undefined;
  /** Throws once its check or suite has ended. */
  requireOpen(): void;
  /** Fails the check with that error, unless the promise has been awaited by the check's end. */
  expectAwaited(promise: WatchedPromise, error: Error): void;
}

export interface WatchedPromise {
  isAwaited(): boolean;
  /** Keeps a rejection from being reported as well. */
  silence(): void;
}

export const owners = new AsyncLocalStorage<Owner | undefined>();

/** For work that outlives the check that happens to start it, such as a connection. */
export function unowned<T>(work: () => T): T {
  return owners.run(undefined, work);
}

/** Keeps what an ended check left running away from the device. */
export function refuseLeftover(): void {
  owners.getStore()?.requireOpen();
}

let running: (() => Check | undefined) | undefined;

export function setCurrentCheck(check: Check | undefined): void {
  running = () => check;
}

/** For code that has no owner. */
export function provideCurrentCheck(provide: () => Check | undefined): void {
  running = provide;
}

export function currentCheck(): Check {
  const check = owners.getStore()?.check() ?? running?.();
  if (check) return check;
  throw new Error(
    "droidproof's API works only inside a test or a hook, in a run that has DroidproofService or OwnAppService.",
  );
}
