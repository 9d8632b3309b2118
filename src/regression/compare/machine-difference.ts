import { median } from '../../measure/statistics.js';
import type { HistoryEntry } from '../history/entry.js';

/** How much more of the machine other programs may use than they did after the typical base run. */
const EXTRA_LOAD = 0.2;
const BUSY_LOAD = 0.5;

export function wasBusy({ machine }: HistoryEntry): boolean {
  return (machine?.load ?? 0) > BUSY_LOAD;
}

/** Undefined where either side does not say. */
export function wasBusier({ machine }: HistoryEntry, bases: readonly HistoryEntry[]): boolean | undefined {
  const loads = bases.flatMap((base) => base.machine?.load ?? []);
  return machine && loads.length > 0 ? machine.load > median(loads) + EXTRA_LOAD : undefined;
}

/** What about the computer could explain a change in a run's metrics, as a phrase. */
export function machineDifference(run: HistoryEntry, bases: readonly HistoryEntry[]): string | undefined {
  const { machine, deviceCount } = run;
  const earlier = bases.flatMap((base) => base.machine ?? []);
  if (!machine || earlier.length === 0) return undefined;
  if (wasBusier(run, bases)) return 'the machine was busier than usual';
  if (bases.every((base) => base.deviceCount !== deviceCount)) return 'the base runs had another number of devices';
  // A merged run names the processor of each part.
  const known = earlier.flatMap(({ processor }) => processor.split(' + '));
  const isNew = machine.processor.split(' + ').some((processor) => !known.includes(processor));
  return isNew ? 'the base runs had another processor' : undefined;
}
