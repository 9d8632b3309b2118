import { InfrastructureError, messageOf } from '../../support/errors.js';
import { abortable, gaveUp, poll } from '../../support/wait.js';
import { AdbDevice } from '../adb/adb-device.js';
import type { AdbServer } from '../adb/server.js';
import { describeUnusable } from '../fleet/choice.js';

const SERVICES = ['activity', 'package', 'window'];
const INTERVAL_MS = 250;

/** A stage of a boot that has not been reached. */
interface Pending {
  /** Completes "waiting for the device to ...". */
  stage: string;
  why: string;
}

/**
 * Follows a device until Android is up. Whatever ends the wait, the error names the stage that it had got to.
 * One that has never been online is given up after `onlineLimitMs`.
 */
export async function awaitBoot(
  server: AdbServer,
  serial: string,
  limitMs: number,
  signal: AbortSignal,
  onlineLimitMs = limitMs,
): Promise<void> {
  let stage = 'come online in adb';
  let wasOnline = false;
  const started = performance.now();
  const firstPending = async (): Promise<Pending | undefined> => {
    const offline = await whyOffline(server, serial);
    wasOnline ||= !offline;
    return offline ?? whyNotUp(new AdbDevice(server.port, serial));
  };
  const ask = async (): Promise<Pending | undefined> => {
    signal.throwIfAborted();
    const pending = await firstPending().catch((error: unknown) => ({ stage, why: messageOf(error) }));
    stage = pending?.stage ?? stage;
    return pending;
  };
  const isOverdue = (): boolean => !wasOnline && performance.now() - started >= onlineLimitMs;
  const polling = poll(ask, (pending) => !pending || isOverdue(), limitMs, INTERVAL_MS);
  const pending = await abortable(polling, signal).catch((cause: unknown) => {
    throw new InfrastructureError(`${serial} did not ${stage}. ${messageOf(cause)}`, { cause });
  });
  if (!pending) return;
  const { message } = gaveUp(wasOnline ? limitMs : onlineLimitMs, `${serial} to ${stage}`);
  throw new InfrastructureError(`${message} ${pending.why} If the machine is only slow, raise --boot-limit.`);
}

async function whyOffline(server: AdbServer, serial: string): Promise<Pending | undefined> {
  const state = (await server.devices()).find((listed) => listed.serial === serial)?.state;
  if (state === 'device') return undefined;
  if (state === undefined) await server.announceEmulator(serial);
  return { stage: 'come online in adb', why: state ? describeUnusable({ serial, state }) : 'adb does not list it.' };
}

async function whyNotUp(device: AdbDevice): Promise<Pending | undefined> {
  const properties = await device.properties();
  const stage = 'finish booting';
  if (properties.get('sys.boot_completed') !== '1') return { stage, why: 'sys.boot_completed is not 1.' };
  if (properties.get('init.svc.bootanim') === 'running') return { stage, why: 'Its boot animation is still running.' };
  // The property stays 1 while a system server that has crashed starts again.
  const answers = await Promise.all(SERVICES.map((name) => device.shell(['service', 'check', name])));
  const missing = SERVICES.filter((_, index) => !answers[index]?.includes(': found'));
  return missing.length > 0 ? { stage: 'start its services', why: `Missing: ${missing.join(', ')}.` } : undefined;
}
