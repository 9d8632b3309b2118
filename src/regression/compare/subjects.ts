import type { MetricName } from '../../record/metric-key.js';
import type { ProfileRun } from '../history/profile-run.js';
import { type DeviceDrift, deviceDrift } from './device-drift.js';
import { type LikeSamples, likeSamples } from './like-samples.js';
import type { Pairing } from './pairing.js';
import { type SmallestChange, smallestChangeOf } from './smallest-change.js';

export interface MetricOptions {
  smallestChanges: readonly SmallestChange[];
  mostBaseRuns: number;
  /** Nobody chose these base runs, or asked for the comparison, so a verdict needs more. */
  isAgainstHistory: boolean;
}

/** One metric of one profile, with all that it is to be judged by. */
export interface Subject extends LikeSamples {
  pairing: Pairing;
  metric: MetricName;
  samples: number[];
  smallestChange: number;
  /** The same for all of a profile's. Absent between profiles paired on purpose, where the device is the question. */
  drift?: DeviceDrift;
}

/** What ran before a check warms the device, so runs of the same selection are the better base. */
export function likeRunsOf(pairing: Pairing, metric: MetricName): ProfileRun[] {
  const all = pairing.runsWith(metric);
  const same = all.filter(({ run }) => run.selection === pairing.current.run.selection);
  return same.length > 0 ? same : all;
}

/** The run's metrics, and those that it has lost. */
export function subjectsOf(pairing: Pairing, options: MetricOptions): Subject[] {
  const { current, fullBase } = pairing;
  const own = new Set(current.metrics.map(({ name }) => name));
  const lost = fullBase?.metrics.filter(({ name }) => !own.has(name)) ?? [];
  const subjects = [...current.metrics, ...lost].map((metric) => {
    const runs = options.isAgainstHistory ? likeRunsOf(pairing, metric) : pairing.runsWith(metric);
    const like = likeSamples(metric, current, runs.slice(-options.mostBaseRuns));
    const smallestChange = smallestChangeOf(metric.name, options.smallestChanges);
    return { pairing, metric, ...like, samples: like.samplesOf(current), smallestChange };
  });
  const drift = pairing.baseProfile === undefined ? deviceDrift(current, basesOf(subjects)) : undefined;
  return subjects.map((subject) => ({ ...subject, drift }));
}

export function basesOf(subjects: readonly Subject[]): ProfileRun[] {
  return [...new Set(subjects.flatMap(({ bases }) => bases))];
}
