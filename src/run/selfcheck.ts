import type { Fault } from '../devices/host/faults.js';
import type { CheckRecord } from '../record/run-record.js';

/** The checks that are there to notice each fault. */
export const GUARDS: Record<Fault, string[]> = {
  'drop-video-frames': ['TV-32'],
  'freeze-video': ['TV-32', 'MP-36', 'MP-36/h264-60fps', 'MP-36/vp9', 'MP-36/vp9-60fps'],
  'no-completion': ['MP-34'],
  'swap-red-blue': ['TV-18', 'TV-26'],
  'ignore-transform': ['TV-37'],
  'black-capture': ['TV-18', 'TV-26'],
  'block-main-thread': ['JK-07', 'TV-32'],
  'ignore-set-protect': ['SM-21'],
  'copy-on-map': ['SM-36'],
  'leak-descriptors': ['LK-02', 'SM-33'],
  silence: ['SD-04'],
  'wrong-pitch': ['SD-02', 'SD-04'],
};

export interface Catch {
  caughtBy: string[];
  missedBy: string[];
}

/** With no fault a busy machine may leave a guard inconclusive. It found nothing wrong, so its failure still counts. */
export function isSound({ status }: CheckRecord): boolean {
  return status === 'passed' || status === 'inconclusive';
}

/** Which guards are sound without their fault and fail with it. One that this machine skips is in neither list. */
export function catchOf(
  guards: readonly string[],
  healthy: readonly CheckRecord[],
  faulty: readonly CheckRecord[],
): Catch {
  const has = (checks: readonly CheckRecord[], guard: string, test: (check: CheckRecord) => boolean): boolean =>
    checks.some((check) => check.id === guard && test(check));
  const caughtBy = guards.filter(
    (id) => has(healthy, id, isSound) && has(faulty, id, ({ status }) => status === 'failed'),
  );
  const missedBy = guards.filter(
    (id) => !caughtBy.includes(id) && !has(healthy, id, ({ status }) => status === 'skipped'),
  );
  return { caughtBy, missedBy };
}

export function isCaught({ caughtBy, missedBy }: Catch): boolean {
  return caughtBy.length > 0 && missedBy.length === 0;
}

export function patternFor(ids: readonly string[]): RegExp {
  return new RegExp(`^(${[...new Set(ids)].join('|')})( |$)`);
}
