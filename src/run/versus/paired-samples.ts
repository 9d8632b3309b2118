import type { MetricRecord } from '../../record/run-record.js';
import type { Samples } from '../protocol.js';

export type Both<T> = [base: T, candidate: T];

interface Paired {
  metric: Omit<MetricRecord, 'profile' | 'samples'>;
  /** By the number of the pair of processes. */
  processes: Map<number, Both<number[]>>;
}

/** What the turns have measured. A turn counts only together with the other side's. */
export class PairedSamples {
  private readonly metrics = new Map<string, Paired>();

  /** Returns whether the two turns had a metric in common. */
  add(check: string, pair: number, [base, candidate]: Both<Samples>): boolean {
    const shared = base.flatMap(({ samples, ...metric }) => {
      const other = candidate.find(({ name }) => name === metric.name);
      return other ? { metric, values: [samples, other.samples] } : [];
    });
    for (const { metric, values } of shared) {
      const known = this.metrics.get(metric.name) ?? { metric: { ...metric, check }, processes: new Map() };
      const sides: Both<number[]> = known.processes.get(pair) ?? [[], []];
      sides.forEach((own, side) => own.push(...values[side]!));
      known.processes.set(pair, sides);
      this.metrics.set(metric.name, known);
    }
    return shared.length > 0;
  }

  records(profiles: Both<string>): MetricRecord[] {
    return [...this.metrics.values()].flatMap(({ metric, processes }) =>
      profiles.map((profile, side) => {
        const own = [...processes.values()].map((sides) => sides[side]!);
        return { ...metric, profile, samples: own.flat(), perProcess: own.map(({ length }) => length) };
      }),
    );
  }
}
