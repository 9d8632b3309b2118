import { metricKey, type MetricName } from '../../record/metric-key.js';
import { type Evidence, hasRun, type Reference, type Status } from '../../record/run-record.js';
import { EVIDENCE_LETTERS, type HistoryEntry, KNOWN_LETTERS, type ProfileEntry, STATUS_LETTERS } from './entry.js';

export interface CheckResult {
  status: Status;
  /** Absent for a check that did not run. */
  evidence?: Evidence;
  isFlaky: boolean;
  /** How its failure stood to the known one. */
  mark?: keyof typeof KNOWN_LETTERS;
}

const meanings = <T extends string>(letters: Record<T, string>): Map<string, T> =>
  new Map(Object.entries<string>(letters).map(([meaning, letter]) => [letter, meaning as T]));
const [STATUS_OF, EVIDENCE_OF] = [meanings(STATUS_LETTERS), meanings(EVIDENCE_LETTERS)];
const MARK_OF = meanings(KNOWN_LETTERS);

interface Positions {
  checks: Map<string, number>;
  metrics: Map<string, number>;
  observations: Map<string, [name: string, position: number][]>;
}

/** One profile's results in one run, by name. */
export class ProfileRun {
  private constructor(
    readonly run: HistoryEntry,
    readonly profile: ProfileEntry,
    private readonly positions: Positions,
  ) {}

  static allOf(run: HistoryEntry): ProfileRun[] {
    const positions: Positions = {
      checks: new Map(run.checks.map((id, position) => [id, position])),
      metrics: new Map(run.metrics.map((metric, position) => [metricKey(metric), position])),
      observations: new Map(),
    };
    for (const [position, [id, name]] of run.observations.entries()) {
      positions.observations.set(id, [...(positions.observations.get(id) ?? []), [name, position]]);
    }
    return run.profiles.map((profile) => new ProfileRun(run, profile, positions));
  }

  get checkIds(): string[] {
    return this.run.checks.filter((id) => this.check(id));
  }

  get metrics(): MetricName[] {
    return this.run.metrics.filter((metric) => this.samples(metric).length > 0);
  }

  /** By the id of the check. */
  get references(): Map<string, Reference> {
    return new Map(Object.entries(this.profile.references ?? {}));
  }

  referenceTimes(check: string, kind: string): number[] {
    const times = this.profile.references?.[check]?.[kind];
    return Array.isArray(times) ? times : [];
  }

  check(id: string | undefined): CheckResult | undefined {
    const position = id === undefined ? -1 : (this.positions.checks.get(id) ?? -1);
    const letter = this.profile.statuses.charAt(position);
    const status = STATUS_OF.get(letter.toLowerCase());
    if (!status) return undefined;
    const evidence = hasRun({ status }) ? EVIDENCE_OF.get(this.profile.evidence.charAt(position)) : undefined;
    const mark = MARK_OF.get(this.profile.known?.charAt(position) ?? '');
    return { status, evidence, isFlaky: letter !== STATUS_LETTERS[status], ...(mark && { mark }) };
  }

  observed(id: string): Map<string, string> {
    const values = (this.positions.observations.get(id) ?? []).map(([name, at]) => [name, this.profile.observed[at]]);
    return new Map(values.filter((pair): pair is [string, string] => typeof pair[1] === 'string'));
  }

  /** As this run described it. */
  metric(metric: MetricName): MetricName | undefined {
    return this.run.metrics[this.positions.metrics.get(metricKey(metric)) ?? -1];
  }

  samples(metric: MetricName): number[] {
    return this.profile.samples[this.positions.metrics.get(metricKey(metric)) ?? -1] ?? [];
  }

  /** That of the check which measured it, or of every check if the run does not say which did. */
  evidenceOf({ check }: MetricName): Evidence[] {
    const own = this.check(check)?.evidence;
    return own
      ? [own]
      : [...EVIDENCE_OF].flatMap(([letter, kind]) => (this.profile.evidence.includes(letter) ? kind : []));
  }
}
