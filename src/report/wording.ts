import { median } from '../measure/statistics.js';
import {
  type CheckRecord,
  countStatuses,
  type DeviceRecord,
  type Evidence,
  type MetricRecord,
  type Observation,
  STATUSES,
} from './run-record.js';

// Phrases that several reports share.

export const EVIDENCE_MEANINGS: Record<Evidence, string> = {
  device: 'seen on an emulator or a phone',
  aosp: "on the host device, decided by AOSP's code or the kernel",
  modelled: "on the host device, decided in part by droidproof's model of Android",
};

export function describeDeviceRecord({ kind, apiLevel, model, faults }: DeviceRecord): string {
  const what =
    kind === 'host'
      ? "the embedded host device (AOSP's code on a JVM, not an emulator)"
      : `${kind} ${model ?? ''}`.trim();
  return `${what}, API ${apiLevel}${faults ? `, with the fault ${faults.join(' and ')}` : ''}`;
}

export function describeCounts(checks: readonly CheckRecord[]): string {
  const counts = countStatuses(checks);
  return (
    STATUSES.filter((status) => counts[status] > 0)
      .map((status) => `${counts[status]} ${status}`)
      .join(', ') || 'no checks'
  );
}

export function describeObservation({ name, actual, expected }: Observation): string {
  return `${name}: ${actual} (expected: ${expected})`;
}

export function describeSamples({ samples, unit }: MetricRecord): string {
  const round = (value: number): number => Number(value.toPrecision(3));
  if (samples.length === 0) return 'not measured';
  const middle = `${round(median(samples))} ${unit}`;
  if (samples.length === 1) return middle;
  return `${middle} (median of ${samples.length}, ${round(Math.min(...samples))} to ${round(Math.max(...samples))})`;
}

export function fullName({ id, title }: Pick<CheckRecord, 'id' | 'title'>): string {
  return id.endsWith(title) ? id : `${id} ${title}`;
}
