import type { MetricName } from '../../record/metric-key.js';
import type { HistoryEntry, ProfileEntry } from '../history/entry.js';
import { type CheckResult, ProfileRun } from '../history/profile-run.js';

export interface ProfilePair {
  base: string;
  current: string;
}

/** One profile of a run, with its like in each base run. Everything that is left out for being unlike is noted. */
export class Pairing {
  /** Oldest first. */
  readonly bases: ProfileRun[] = [];
  private readonly notes = new Set<string>();
  private readonly otherEvidence = new Set<string>();

  /** `baseProfile` pairs two profiles on purpose. Their differences are then noted, and are no bar. */
  constructor(
    readonly current: ProfileRun,
    candidates: readonly ProfileRun[],
    readonly baseProfile?: string,
  ) {
    const { name, fingerprint } = current.profile;
    for (const base of candidates.filter(({ profile }) => profile.name === (baseProfile ?? name))) {
      const differences = differencesOf(base.profile, current.profile).join(', ');
      if (baseProfile !== undefined) {
        this.notes.add(`${name} is compared with ${baseProfile} on request${differences && `: ${differences}`}.`);
      } else if (differences) {
        this.notes.add(`${name}: base runs with ${differences}, are left out.`);
      }
      if (baseProfile !== undefined || !differences) this.bases.push(base);
    }
    const before = this.bases.at(-1)?.profile.fingerprint;
    if (before && fingerprint && before !== fingerprint) {
      this.notes.add(`${name}: the system image is ${fingerprint}, and was ${before}.`);
    }
    if (this.bases.length === 0) this.notes.add(`${name} has no like in the base runs, so it is not compared.`);
  }

  /** Which profile a change is in. */
  get place(): { profile: string; baseProfile?: string } {
    return { profile: this.current.profile.name, ...(this.baseProfile && { baseProfile: this.baseProfile }) };
  }

  /** The latest base run, if it was to run nothing that this one was not: what only it has is then missing. */
  get fullBase(): ProfileRun | undefined {
    const { shard, selection } = this.current.run;
    return shard ? undefined : this.bases.findLast(({ run }) => selection === undefined || run.selection === selection);
  }

  get unlike(): string[] {
    const [first, ...others] = this.otherEvidence;
    if (first === undefined) return [...this.notes];
    const what = `${first}${others.length > 0 ? ` and ${others.length} more` : ''}`;
    const outcome = this.baseProfile === undefined ? 'are left out' : 'are compared all the same';
    return [
      ...this.notes,
      `${this.place.profile}: base results of ${what} have another kind of evidence, and ${outcome}.`,
    ];
  }

  /** A check's earlier results, newest first. */
  resultsOf(id: string, most = Infinity): (CheckResult & { base: ProfileRun })[] {
    const evidence = this.current.check(id)?.evidence;
    const results = [];
    for (let index = this.bases.length - 1; index >= 0 && results.length < most; index--) {
      const base = this.bases[index]!;
      const result = base.check(id);
      if (result && this.isLike(id, !evidence || (result.evidence ?? evidence) === evidence)) {
        results.push({
          status: result.status,
          evidence: result.evidence,
          isFlaky: result.isFlaky,
          mark: result.mark,
          base,
        });
      }
    }
    return results;
  }

  /** The base runs that measured a metric, oldest first. A check that was inconclusive had a busy machine. */
  runsWith(metric: MetricName): ProfileRun[] {
    const evidence = this.current.evidenceOf(metric);
    const isShared = (kinds: string[]): boolean =>
      kinds.length === 0 || evidence.length === 0 || evidence.some((kind) => kinds.includes(kind));
    return this.bases.filter(
      (base) =>
        base.samples(metric).length > 0 &&
        base.check(metric.check)?.status !== 'inconclusive' &&
        this.isLike(metric.name, isShared(base.evidenceOf(metric))),
    );
  }

  private isLike(name: string, hasSameEvidence: boolean): boolean {
    if (!hasSameEvidence) this.otherEvidence.add(name);
    return hasSameEvidence || this.baseProfile !== undefined;
  }
}

/** With `pairs`, only those. */
export function pairProfiles(run: HistoryEntry, bases: readonly HistoryEntry[], pairs: ProfilePair[] = []): Pairing[] {
  const candidates = bases.flatMap((base) => ProfileRun.allOf(base));
  return ProfileRun.allOf(run).flatMap((current) =>
    pairs.length === 0
      ? new Pairing(current, candidates)
      : pairs
          .filter((pair) => pair.current === current.profile.name)
          .map((pair) => new Pairing(current, candidates, pair.base)),
  );
}

function differencesOf(base: ProfileEntry, current: ProfileEntry): string[] {
  const labels = { kind: 'device kind', apiLevel: 'API level', gpu: 'GPU mode' };
  return (['kind', 'apiLevel', 'gpu'] as const)
    .filter((key) => base[key] !== current[key])
    .map((key) => `${labels[key]} ${base[key] ?? 'unknown'}, not ${current[key] ?? 'unknown'}`);
}
