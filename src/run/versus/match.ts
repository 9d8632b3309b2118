import type { DeviceInfo } from '../../devices/device-info.js';
import { sum } from '../../measure/statistics.js';
import { hasRun, type Versus } from '../../record/run-record.js';
import { whyUnused } from '../../regression/compare/smallest-change.js';
import { pairedChanges } from '../../regression/versus/paired-changes.js';
import { counted } from '../../report/change-wording.js';
import { InfrastructureError } from '../../support/errors.js';
import type { RunDisplay } from '../display.js';
import type { PlannedCheck } from '../plan.js';
import { labelled } from '../pool/station.js';
import type { Samples } from '../protocol.js';
import type { Recorder } from '../recorder.js';
import { exchange, type Terms } from './exchange.js';
import { type Both, PairedSamples } from './paired-samples.js';
import { type Contest, type Exchanged, type Stage, takeTurns } from './schedule.js';
import type { Side } from './sides.js';

const LEAST_DEFAULT_LIMIT_MS = 120_000;
const DEFAULT_LIMIT_PER_CHECK_MS = 30_000;
/** Short turns follow the machine's drift closely, but a quick check would spend single samples on its set-up. */
const QUICK = { underMs: 1000, iterations: 5 };
const SLOW = { overMs: 4000, iterations: 1 };

export interface MatchOptions extends Partial<Pick<Versus, 'timeLimitMs' | 'smallestChanges'>> {
  checks: PlannedCheck[];
  iterations: number;
  recorder: Recorder;
  display: RunDisplay;
}

/** Directs the two sides of `versus`: first every check on each, and then the turns. Only one side works at a time. */
export class Match {
  private readonly samples = new PairedSamples();
  private readonly versus: Versus;
  /** The number of the pair of processes. */
  private pair = 0;

  constructor(
    private readonly sides: Both<Side>,
    private readonly options: MatchOptions,
  ) {
    const { timeLimitMs = LEAST_DEFAULT_LIMIT_MS, smallestChanges, recorder } = options;
    this.versus = recorder.run.versus = { base: '', candidate: '', timeLimitMs, smallestChanges };
    this.record();
  }

  /** Rejects if a side was lost. The other side still runs its checks. */
  async play(): Promise<void> {
    try {
      await this.runChecks();
      if (!this.isOver()) await this.measure();
      const lost = this.sides.find(({ errands }) => errands.loss !== undefined);
      if (lost)
        throw new InfrastructureError(`The comparison ended early, as ${lost.name} was lost. ${lost.errands.loss}`);
    } finally {
      for (const { errands } of this.sides) errands.close();
    }
  }

  /** Puts in the run's record what is known so far. A farm's profile is not, until its device has been reached. */
  record(): void {
    const [{ profile: base }, { profile: candidate }] = this.infos;
    Object.assign(this.versus, { base, candidate });
    this.options.recorder.replaceMetrics(this.samples.records([base, candidate]));
  }

  private async runChecks(): Promise<void> {
    await this.awaitQuiet();
    this.record();
    for (let hasWorked = true; hasWorked;) {
      hasWorked = false;
      for (const { errands } of this.sides) {
        await this.awaitQuiet();
        if (!(await errands.idle())?.hasChecks) continue;
        await errands.send();
        hasWorked = true;
      }
    }
  }

  private async measure(): Promise<void> {
    const { display, recorder, timeLimitMs } = this.options;
    const unused = whyUnused(this.versus.smallestChanges ?? [], recorder.run.metrics);
    if (unused) this.note(unused);
    const contests = this.contests();
    if (contests.length === 0) return;
    const limitMs = timeLimitMs ?? Math.max(LEAST_DEFAULT_LIMIT_MS, contests.length * DEFAULT_LIMIT_PER_CHECK_MS);
    this.versus.timeLimitMs = limitMs;
    const began = performance.now();
    const stage: Stage = {
      now: () => performance.now(),
      isOver: () => this.isOver(),
      giveUp: (id) => this.note(`${id} was left out of the turns, as it kept ending with nothing measured.`),
      restart: () => this.restart(),
      exchange: (id, terms) =>
        this.exchange(
          contests.find((one) => one.id === id)!,
          terms,
        ),
      undecided: () => {
        this.versus.sampledMs = Math.round(performance.now() - began);
        const open = this.undecided();
        return new Set(contests.filter(({ metrics }) => metrics.some((name) => open.has(name))).map(({ id }) => id));
      },
    };
    const title = `Measuring ${counted(contests.length, 'check')} in turns, for up to ${limitMs / 1000} s`;
    const late = await display.step(title, () => takeTurns(contests, stage, limitMs));
    if (late.length === 0) return;
    const open = this.undecided();
    const metrics = contests.filter(({ id }) => late.includes(id)).flatMap((entry) => entry.metrics);
    this.versus.outOfTime = metrics.filter((name) => open.has(name));
  }

  private contests(): Entry[] {
    const { checks, recorder, iterations } = this.options;
    return checks.flatMap((check) => {
      const records = this.infos.flatMap(({ profile }) => recorder.find(profile, check.id) ?? []).filter(hasRun);
      const [base = [], candidate = []] = records.map((record) => recorder.samplesOf(record).map(({ name }) => name));
      const metrics = base.filter((name) => candidate.includes(name));
      if (metrics.length === 0) return [];
      const bothMs = sum(records.map(({ durationMs }) => durationMs));
      const own = bothMs > SLOW.overMs ? SLOW.iterations : QUICK.iterations;
      return { id: check.id, exchangeMs: (bothMs * own) / iterations, check, metrics, iterations: own, series: 1 };
    });
  }

  /** Saves what has been measured, which is done between processes so as not to disturb a turn. */
  private undecided(): Set<string> {
    this.record();
    const changes = pairedChanges(this.options.recorder.run.metrics, this.versus);
    return new Set(changes.filter(({ verdict }) => verdict === 'inconclusive').map(({ name }) => name));
  }

  private async restart(): Promise<void> {
    this.pair++;
    await Promise.all(this.sides.map(({ errands }) => errands.send({ restart: true })));
  }

  private async exchange(entry: Entry, terms: Omit<Terms, 'series'>): Promise<Exchanged> {
    const {
      iterations,
      check: { id, fullTitle, file },
    } = entry;
    const began = performance.now();
    const { ended, series, extraMs } = await exchange(
      [this.sides[0].errands, this.sides[1].errands],
      { file, checks: [{ id, fullTitle, attempt: 1, turn: { iterations } }] },
      { ...terms, series: entry.series },
    );
    const takenMs = performance.now() - began;
    entry.series = Math.max(entry.series, series);
    if (series === 0 && takenMs < QUICK.underMs) entry.iterations = QUICK.iterations;
    if (series === 0 && takenMs > SLOW.overMs) entry.iterations = SLOW.iterations;
    const measured = ended.map(({ result, failure } = {}, side) => {
      if (failure) this.options.recorder.noteFailedRepeat(this.infos[side]!, id, failure);
      // An inconclusive check had a busy machine.
      return result && hasRun(result.outcome) && result.outcome.status !== 'inconclusive' ? result.samples : [];
    });
    const hasSamples = this.samples.add(id, this.pair, measured as Both<Samples>, { areRounds: series > 0 });
    return { hasSamples, ...(series > 0 && { extraMs }) };
  }

  /** A side that is starting a worker, or recovering, is not idle. */
  private async awaitQuiet(): Promise<void> {
    await Promise.all(this.sides.map(({ errands }) => errands.idle()));
  }

  private note(text: string): void {
    this.options.recorder.note(text);
    this.options.display.warn(text);
  }

  private isOver(): boolean {
    return this.sides.some(({ errands }) => errands.isOver);
  }

  private get infos(): Both<DeviceInfo> {
    return this.sides.map((side) => side.info ?? labelled(side, side.presumed)) as Both<DeviceInfo>;
  }
}

interface Entry extends Contest {
  check: PlannedCheck;
  /** The names of those that both sides gave. */
  metrics: string[];
  /** In each turn. It is the same on both sides, so that both warm up alike. */
  iterations: number;
  /** How often it called `sampleRounds` in one turn, at most. */
  series: number;
}
