import { median } from '../measure/statistics.js';
import {
  type Calibration,
  type CheckRecord,
  countStatuses,
  type DeviceRecord,
  type Evidence,
  type Focus,
  isFlaky,
  isKnownFailure,
  type MetricRecord,
  type Observation,
  type RunRecord,
  STATUSES,
} from '../record/run-record.js';

// Phrases that several reports share.

const MOST_NAMED = 20;

export const EVIDENCE_MEANINGS: Record<Evidence, string> = {
  device: 'seen on an emulator or a phone',
  aosp: "on the host device, decided by AOSP's code or the kernel",
  modelled: "on the host device, decided in part by droidproof's model of Android",
};

export function describeDeviceRecord({ kind, apiLevel, model, gpu, faults }: DeviceRecord): string {
  const what =
    kind === 'host'
      ? "the embedded host device (AOSP's code on a JVM, not an emulator)"
      : `${kind} ${model ?? ''}`.trim();
  return `${what}, API ${apiLevel}${gpu ? `, GPU ${gpu}` : ''}${faults?.length ? `, with the fault ${faults.join(' and ')}` : ''}`;
}

export function describeCalibration({ refreshMs, frameMs, readBackFrameMs, callMs }: Calibration): string {
  const readBack = readBackFrameMs === undefined ? '' : `, or ${readBackFrameMs} ms when read back`;
  return `a frame within ${frameMs} ms${readBack} (the display: ${refreshMs} ms); a call takes ${callMs} ms`;
}

export function describeCounts(checks: readonly CheckRecord[]): string {
  const counts = countStatuses(checks.filter((check) => !isKnownFailure(check)));
  const known = checks.filter(isKnownFailure).length;
  const parts = STATUSES.filter((status) => counts[status] > 0).map((status) => `${counts[status]} ${status}`);
  if (known > 0) parts.push(`${known} known failure${known === 1 ? '' : 's'}`);
  return parts.join(', ') || 'no checks';
}

export function describeFocus({ file, leftOut }: Focus): string {
  const more = leftOut.length > MOST_NAMED ? ` and ${leftOut.length - MOST_NAMED} more` : '';
  return `.only in ${file} left out ${leftOut.slice(0, MOST_NAMED).join(', ') || 'nothing'}${more}`;
}

export function describeObservation({ name, actual, expected }: Observation): string {
  return `${name}: ${actual} (expected: ${expected})`;
}

export function describeOutcome({ checks, durationMs }: RunRecord): string {
  const [flaky, mended] = [checks.filter(isFlaky).length, checks.filter(({ wasKnown }) => wasKnown).length];
  const asides = [flaky > 0 && `${flaky} flaky`, mended > 0 && `${mended} known to fail, but passed`].filter(Boolean);
  const time = durationMs === undefined ? '' : ` in ${Math.round(durationMs / 1000)} s`;
  return `${describeCounts(checks)}${asides.length > 0 ? ` (${asides.join('; ')})` : ''}${time}`;
}

/** Such as `passed in 2 tries; one failed on emulator-5554: ...`. */
export function describeAttempts({ status, reason: last, attempts = [] }: CheckRecord): string {
  const others = attempts.map(({ status: own, device, reason }) => {
    const why = reason && reason !== last ? `: ${reason.split('\n')[0]}` : '';
    return `one ${own === 'failed' ? own : `was ${own}`} on ${device}${why}`;
  });
  return [`${status} in ${attempts.length + 1} tries`, ...others].join('; ');
}

export function rounded(value: number): number {
  return Number(value.toPrecision(3));
}

export function describeSamples({ samples, unit }: MetricRecord): string {
  if (samples.length === 0) return 'not measured';
  const middle = `${rounded(median(samples))} ${unit}`;
  if (samples.length === 1) return middle;
  return `${middle} (median of ${samples.length}, ${rounded(Math.min(...samples))} to ${rounded(Math.max(...samples))})`;
}

export function fullName({ id, title }: Pick<CheckRecord, 'id' | 'title'>): string {
  return id.endsWith(title) ? id : `${id} ${title}`;
}
