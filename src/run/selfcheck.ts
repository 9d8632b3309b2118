import type { Fault } from '../devices/host/faults.js';
import type { CheckRecord } from '../report/run-record.js';

/** The checks that are there to notice each fault. */
export const GUARDS: Record<Fault, string[]> = {
  'drop-video-frames': ['TV-32'],
  'freeze-video': ['TV-32'],
  'no-completion': ['MP-34'],
  'swap-red-blue': ['TV-18', 'TV-26'],
  'ignore-transform': ['TV-37'],
  'black-capture': ['TV-18', 'TV-26'],
  'block-main-thread': ['JK-07', 'TV-32'],
  'ignore-set-protect': ['SM-21'],
  'copy-on-map': ['SM-36'],
  'leak-descriptors': ['LK-02'],
};

/** The guards that fail under a fault. One that does not pass without the fault proves nothing, and is left out. */
export function caughtBy(healthy: readonly CheckRecord[], faulty: readonly CheckRecord[]): string[] {
  const passes = new Set(healthy.filter(({ status }) => status === 'passed').map(({ id }) => id));
  return faulty.filter(({ id, status }) => status === 'failed' && passes.has(id)).map(({ id }) => id);
}

export function patternFor(ids: readonly string[]): RegExp {
  return new RegExp(`^(${[...new Set(ids)].join('|')})( |$)`);
}
