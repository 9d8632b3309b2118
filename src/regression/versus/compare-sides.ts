import type { RunRecord, Versus } from '../../record/run-record.js';
import { checkChanges } from '../compare/check-changes.js';
import { comparisonOf, stampOf } from '../compare/compare-runs.js';
import { pairProfiles } from '../compare/pairing.js';
import type { Comparison } from '../comparison.js';
import { toEntry } from '../history/entry.js';
import { pairedChanges } from './paired-changes.js';

/** The candidate of a `versus` run against its base. */
export function compareSides(run: RunRecord, versus: Versus): Comparison {
  const entry = toEntry(run);
  const [pairing] = pairProfiles(entry, [entry], [{ base: versus.base, current: versus.candidate }]);
  const checks = pairing && checkChanges(pairing, 1);
  const metrics = pairedChanges(run.metrics, versus);
  const faults = run.devices.flatMap((device) => (device.profile === versus.candidate && device.faults) || []);
  return comparisonOf({
    base: [stampOf(entry)],
    compared: { checks: checks?.compared ?? 0, metrics: metrics.filter(({ pairs }) => pairs !== undefined).length },
    checks: checks?.changes ?? [],
    metrics,
    unlike: faults.length > 0 ? [`The candidate had the fault ${faults.join(' and ')}.`] : [],
  });
}
