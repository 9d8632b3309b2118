import { InfrastructureError } from '../../support/errors.js';
import { holderOf, type Release, takeLease } from '../../support/lease.js';
import { poll } from '../../support/wait.js';
import { limitMs } from '../emulator/settings.js';
import type { SetUp } from '../options.js';

const INTERVAL_MS = 250;

export function takeDevice(serial: string): Promise<Release | undefined> {
  return takeLease(`device ${serial}`);
}

export function holderOfDevice(serial: string): Promise<string | undefined> {
  return holderOf(`device ${serial}`);
}

export function inUse(what: string, holder = 'another run'): string {
  return `${what} is in use by ${holder}`;
}

/** Does the work while no other run does any on the same thing, which `what` names. */
export async function exclusively<T>(what: string, setUp: SetUp, work: () => Promise<T>): Promise<T> {
  const release = await waitForTurn(
    () => takeLease(what),
    async () => inUse(what, await holderOf(what)),
    setUp,
  );
  try {
    return await work();
  } finally {
    release();
  }
}

/** Tries until it gets an answer. `whyNot` says who is in the way. */
export async function waitForTurn<T>(
  attempt: () => Promise<T | undefined>,
  whyNot: () => Promise<string>,
  { progress, teardown, emulator }: SetUp,
): Promise<T> {
  const ask = (): Promise<T | undefined> => {
    teardown.signal.throwIfAborted();
    return attempt();
  };
  const limit = limitMs(emulator?.waitLimit);
  const keepAsking = (): Promise<T | undefined> => poll(ask, Boolean, limit, INTERVAL_MS);
  const answer = (await ask()) ?? (await progress.step(`Waiting, as ${await whyNot()}`, keepAsking));
  if (answer !== undefined) return answer;
  throw new InfrastructureError(
    `After ${limit / 1000} s, ${await whyNot()}. Let that run end, use another device, or raise --wait-limit.`,
  );
}
