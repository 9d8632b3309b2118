import type { MetricRecord } from '../../record/run-record.js';
import { distinct } from '../../support/distinct.js';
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

  /** Returns whether the two turns had a metric in common. Later rounds are warmer, so none counts without its partner. */
  add(check: string, pair: number, [base, candidate]: Both<Samples>, { areRounds = false } = {}): boolean {
    const shared = distinct(base, ({ name }) => name)
      .map(({ samples: _, ...metric }) => ({
        metric,
        values: [base, candidate].map((turn) => valuesOf(turn, metric.name)),
      }))
      .filter(({ values }) => values.every(({ length }) => length > 0));
    for (const { metric, values } of shared) {
      const known: Paired = this.metrics.get(metric.name) ?? { metric: { ...metric, check }, processes: new Map() };
      const sides = known.processes.get(pair) ?? [[], []];
      const count = areRounds ? Math.min(...values.map(({ length }) => length)) : Infinity;
      sides.forEach((own, side) => own.push(...values[side]!.slice(0, count)));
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

/** A check and its hooks each have an entry of their own. */
function valuesOf(turn: Samples, metric: string): number[] {
  return turn.flatMap(({ name, samples }) => (name === metric ? samples : []));
}
