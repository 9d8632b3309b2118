import type { MetricRecord, Versus } from '../../record/run-record.js';
import { distinct } from '../../support/distinct.js';
import { movementOf, unjudged } from '../compare/movement.js';
import { smallestChangeOf } from '../compare/smallest-change.js';
import { isTiming } from '../compare/units.js';
import type { MetricChange } from '../comparison.js';
import { FEWEST_PAIRS, judgePairs, type PairedJudgement } from './judge-pairs.js';

/** By default a change of 15% is either found or ruled out. To find it takes accepting an estimate that falls short of it. */
const DEFAULT_SMALLEST_CHANGE = 0.15;
const DEFAULT_LEAST_REPORTED = DEFAULT_SMALLEST_CHANGE / 2;

/** How each metric of a `versus` run differs on the candidate. */
export function pairedChanges(metrics: readonly MetricRecord[], versus: Versus): MetricChange[] {
  const of = (profile: string, name: string): MetricRecord | undefined =>
    metrics.find((metric) => metric.profile === profile && metric.name === name);
  const subjects = distinct(metrics, ({ name }) => name).map((metric) => ({
    metric,
    base: of(versus.base, metric.name),
    candidate: of(versus.candidate, metric.name),
  }));
  const sharingRisk = subjects.filter(({ base, candidate }) => base && candidate).length;
  return subjects.map(({ metric: { name, unit, better, check }, base, candidate }) => {
    const givenOr = (share: number): number => smallestChangeOf(name, [{ share }, ...(versus.smallestChanges ?? [])]);
    const [smallestChange, leastReported] = [givenOr(DEFAULT_SMALLEST_CHANGE), givenOr(DEFAULT_LEAST_REPORTED)];
    const pairs = {
      base: byProcess(base),
      candidate: byProcess(candidate),
      smallestChange,
      leastReported,
      isTiming: isTiming({ unit }),
      isOutOfTime: versus.outOfTime?.includes(name),
    };
    const isPaired = pairs.base.length > 0 && pairs.base.length === pairs.candidate.length;
    const judgement = isPaired ? judgePairs(pairs, sharingRisk) : undefined;
    return {
      ...{ name, profile: versus.candidate, baseProfile: versus.base },
      ...(judgement
        ? verdictOn(judgement, better, pairs.base.length)
        : { verdict: 'inconclusive', reason: whyUnpaired(base, candidate) }),
      ...{ unit, better, check },
      ...(judgement ? movementOf(judgement) : unjudged(base?.samples ?? [], candidate?.samples ?? [])),
      ...{ smallestChange, samples: candidate?.samples.length ?? 0, baseRuns: base ? 1 : 0 },
      ...(isPaired && { pairs: pairs.base.length }),
    };
  });
}

/** Nothing if the counts do not fit the samples. */
function byProcess({ samples = [], perProcess = [] }: Partial<MetricRecord> = {}): number[][] {
  let end = 0;
  const processes = perProcess.map((count) => samples.slice(end, (end += count)));
  return end === samples.length ? processes : [];
}

function whyUnpaired(base?: MetricRecord, candidate?: MetricRecord): string {
  if (base && candidate) return 'it was not measured in turns';
  return `only the ${base ? 'base' : 'candidate'} measured it`;
}

function verdictOn(
  { outcome, isApparent, base, current }: PairedJudgement,
  better: MetricRecord['better'],
  pairs: number,
): Pick<MetricChange, 'verdict' | 'reason' | 'apparent'> {
  if (outcome === 'same') return { verdict: 'unchanged' };
  const direction = current > base === (better === 'lower') ? 'regressed' : 'improved';
  if (outcome === 'moved') return { verdict: direction };
  const reason = pairs < FEWEST_PAIRS ? `it takes ${FEWEST_PAIRS} pairs of processes` : 'the turns ended too soon';
  return { verdict: 'inconclusive', reason, ...(isApparent && { apparent: direction }) };
}
