import { once } from 'node:events';
import type { DeviceInfo } from '../../devices/device-info.js';
import type { Calibration } from '../../record/run-record.js';
import { sum } from '../../measure/statistics.js';
import type { RunDisplay } from '../display.js';
import { LEAST_DURATION_MS } from '../durations.js';
import type { Break, Order, Outcome, Retry, Samples } from '../protocol.js';
import type { Recorder } from '../recorder.js';
import type { CheckQueue, Ticket } from './check-queue.js';
import type { Errand } from './errand.js';
import { labelled, type Station } from './station.js';

/** How often a check is tried again after the infrastructure broke it. */
const INFRASTRUCTURE_RETRIES = 2;
const WORKER_GONE = "Its worker ended before it had finished.\nWebdriverIO's own output says why.";
const NEVER_REPORTED = 'Its spec file ended without running it.';

interface Surroundings {
  retries: number;
  recorder: Recorder;
  display: RunDisplay;
  admit(info: DeviceInfo): { queue: CheckQueue; inService: readonly string[] };
  note(text: string): void;
  /** Wakes the idle stations, when checks have come back or none is left. */
  announce(): void;
}

interface HeldCheck {
  ticket: Ticket;
  /** How its last try stands. It can change until its file is closed. */
  ending?: 'good' | Retry;
  takenMs?: number;
}

/** One worker's time at a station: one Appium session, and the checks that it takes. A fault ends it. */
export class Shift {
  fault?: { reason: string; check?: string };
  hasResults = false;
  hasLastingFailure = false;
  /** The session that is open, if one is. */
  sessionId?: string;
  private readonly dismissal = new AbortController();
  /** Resolves when its worker has nothing more to do. */
  readonly dismissed = once(this.dismissal.signal, 'abort');
  private joined?: { info: DeviceInfo; queue: CheckQueue; inService: readonly string[] };
  private readonly held = new Map<string, HeldCheck>();
  private running?: { id: string; since: number };
  private errand?: Errand;
  private excuse?: string;
  private isOver = false;
  private hasWorkerEnded = false;
  private isCancelled = false;

  constructor(
    readonly station: Station,
    private readonly run: Surroundings,
  ) {}

  join(device: DeviceInfo): void {
    const info = labelled(this.station, device);
    if (!this.isOver) this.joined = { info, ...this.run.admit(info) };
  }

  calibrated(calibration: Calibration): void {
    if (this.joined) this.run.recorder.calibrate(this.joined.info, calibration);
  }

  /** Closes the spec file in hand, and takes another if there is one. */
  async next(): Promise<Order | null> {
    if (this.isOver || !this.joined) return null;
    const { info, queue, inService } = this.joined;
    for (const id of this.held.keys()) this.run.recorder.explain(info, id, this.excuse ?? NEVER_REPORTED);
    this.timeFile(queue);
    this.closeFile();
    const { errands } = this.station;
    if (errands) this.errand = await errands.take({ hasChecks: !queue.isDone }, this.dismissal.signal);
    if (this.errand?.order) return this.errand.order;
    const tickets = errands && !this.errand ? [] : queue.take(this.station.name, inService);
    if (!tickets[0]) {
      this.dismiss();
      return null;
    }
    for (const ticket of tickets) this.held.set(ticket.check.id, { ticket });
    return {
      file: tickets[0].check.file,
      checks: tickets.map(({ check: { id, fullTitle }, tries }) => ({ id, fullTitle, attempt: tries + 1 })),
    };
  }

  begin(id: string): void {
    const held = this.held.get(id);
    if (!held) return;
    this.running = { id, since: Date.now() };
    this.run.display.checkBegan(this.station.name, `${id} ${held.ticket.check.title}`);
  }

  async takeBreak(at: Break): Promise<boolean> {
    return (await this.errand?.takeBreak(at)) ?? false;
  }

  result(id: string, outcome: Outcome, samples: Samples, retry?: Retry): void {
    if (this.takeAsTurn(id, outcome, samples)) return;
    const { recorder, display } = this.run;
    const held = this.held.get(id);
    if (!held || !this.joined) return;
    held.ticket.tries++;
    held.takenMs = (held.takenMs ?? 0) + Math.max(outcome.durationMs, LEAST_DURATION_MS);
    recorder.record(this.joined.info, id, outcome, samples);
    display.checkEnded(recorder.run.checks.length - recorder.remaining, recorder.run.checks.length);
    this.noteEnding(held, outcome, retry);
  }

  /** An `after` hook, or something that the check left running, has changed its result. */
  revise(id: string, outcome: Outcome, samples: Samples, retry?: Retry): void {
    if (!this.joined || this.isCancelled || this.takeAsTurn(id, outcome, samples)) return;
    if (!this.run.recorder.revise(this.joined.info, id, outcome, samples)) {
      return this.note(`An earlier try of ${id} has since had more errors: ${outcome.reason}`);
    }
    const held = this.held.get(id);
    if (held) this.noteEnding(held, outcome, retry);
    else if (outcome.status === 'failed' && !this.isKnown(id)) this.hasLastingFailure = true;
  }

  /** Says why the checks of this file that go unreported have not run. */
  explain(reason: string): void {
    this.excuse = reason;
  }

  note(text: string): void {
    this.run.note(`${this.station.name}: ${text}`);
  }

  /** The session or the device has failed. The checks in hand go back to the queue. */
  giveUp(reason: string, check?: string): void {
    if (this.isOver) return;
    this.fault = { reason, check };
    // A check's own record has its broken tries.
    if (check) this.run.display.warn(`${this.station.name}: ${check} broke. ${reason.split('\n')[0]}`);
    this.dismiss();
  }

  dismiss(): void {
    if (!this.isOver) this.closeFile();
    this.isOver = true;
    this.dismissal.abort();
  }

  /** Its worker can say no more, so the check that it was running is broken. */
  stall(reason: string): void {
    const { ending = 'good' } = this.held.get(this.running?.id ?? '') ?? {};
    // A failure is not to be tried again for that.
    if (this.running && this.joined && ending === 'good') {
      const { id, since } = this.running;
      const times = { startedAt: new Date(since).toISOString(), durationMs: Date.now() - since };
      this.result(id, { status: 'broken', reason, evidence: this.joined.info.evidence, ...times }, []);
    }
    this.giveUp(reason);
  }

  /** Its worker has ended in that way, which matters only if that was before its time. */
  workerEnded(how: string): void {
    const wasCutShort = this.isOver && this.joined && this.sessionId && !this.fault && !this.hasWorkerEnded;
    this.hasWorkerEnded = true;
    if (wasCutShort) this.note(`After its last check, and before its session was closed: ${how}`);
    this.stall(how);
  }

  /** Its worker has gone. */
  async end(): Promise<void> {
    this.workerEnded(WORKER_GONE);
    await this.cancel();
  }

  async cancel(): Promise<void> {
    this.dismiss();
    this.isCancelled = true;
    const { sessionId } = this;
    this.sessionId = undefined;
    if (sessionId) await this.station.endSession(sessionId);
  }

  /** Returns whether the result is that of the errand in hand. */
  private takeAsTurn(id: string, outcome: Outcome, samples: Samples): boolean {
    if (!this.errand?.isFor(id)) return false;
    this.errand.report(outcome, samples);
    if (outcome.status === 'broken') this.giveUp(outcome.reason ?? WORKER_GONE, id);
    else this.hasResults = true;
    return true;
  }

  private noteEnding(held: HeldCheck, { status, reason = WORKER_GONE }: Outcome, retry?: Retry): void {
    this.running = undefined;
    const isGood = status !== 'failed' && status !== 'broken';
    held.ending = isGood ? 'good' : (retry ?? (status === 'broken' ? 'always' : 'on request'));
    if (held.ending === 'always') {
      held.ticket.avoid.add(this.station.name);
      this.giveUp(reason, held.ticket.check.id);
    } else {
      this.hasResults = true;
    }
  }

  /** Only the first run of a file is of all its checks, and a failure may have waited out a limit. */
  private timeFile({ choice }: CheckQueue): void {
    const held = [...this.held.values()];
    if (!held[0] || !held.every(({ ticket, ending }) => ending === 'good' && ticket.isFirstRun)) return;
    choice?.noteTime(this.station.name, held[0].ticket.check.file, sum(held.map(({ takenMs = 0 }) => takenMs)));
  }

  /** Settles each check in hand, or hands it back. */
  private closeFile(): void {
    if (!this.joined) return;
    const { recorder, display } = this.run;
    const { info, queue } = this.joined;
    for (const held of this.held.values()) {
      if (this.isToRunAgain(held)) {
        queue.putBack([held.ticket]);
        continue;
      }
      queue.settle(1);
      if (held.ending !== 'good' && !this.isKnown(held.ticket.check.id)) this.hasLastingFailure = true;
    }
    const shown = [...this.held].filter(([, { ending }]) => ending ?? !this.fault);
    display.fileEnded(
      this.station.name,
      shown.flatMap(([id]) => recorder.find(info.profile, id) ?? []),
    );
    this.held.clear();
    this.errand?.end();
    this.running = this.excuse = this.errand = undefined;
    this.run.announce();
  }

  private isKnown(id: string): boolean {
    return this.run.recorder.find(this.joined?.info.profile ?? '', id)?.known !== undefined;
  }

  private isToRunAgain({ ticket, ending }: HeldCheck): boolean {
    if (ending === 'always') return ++ticket.broken <= INFRASTRUCTURE_RETRIES;
    if (ending === 'on request') return !this.isKnown(ticket.check.id) && ++ticket.failed <= this.run.retries;
    return !ending && this.fault !== undefined;
  }
}
