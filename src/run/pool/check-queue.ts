import type { PlannedCheck } from '../plan.js';
import type { FileChoice } from './file-choice.js';

/** One check's place in the queue of one profile. */
export interface Ticket {
  check: PlannedCheck;
  tries: number;
  /** It has never been handed back. */
  isFirstRun: boolean;
  /** How often it has been handed back for each reason. */
  broken: number;
  failed: number;
  /** The stations that it broke on. */
  avoid: Set<string>;
}

/** The checks that one profile has yet to run, handed out a spec file at a time: by the choice, or else in order. */
export class CheckQueue {
  private readonly untried = new Map<string, Ticket[]>();
  /** These go first, as they were ahead of the others once. */
  private readonly returned = new Map<string, Ticket[]>();
  private unsettled: number;

  constructor(
    checks: readonly PlannedCheck[],
    readonly choice?: FileChoice,
  ) {
    this.unsettled = checks.length;
    for (const check of checks)
      addTo(this.untried, { check, tries: 0, isFirstRun: true, broken: 0, failed: 0, avoid: new Set() });
  }

  get isDone(): boolean {
    return this.unsettled === 0;
  }

  /** `inService` names every station of the profile that still works. */
  hasWorkFor(station: string, inService: readonly string[]): boolean {
    return this.untried.size > 0 || this.returnedFileFor(station, inService) !== undefined;
  }

  /** The station's checks of the next file that has any. Each must be put back or settled. */
  take(station: string, inService: readonly string[]): Ticket[] {
    const file = this.returnedFileFor(station, inService) ?? this.untriedFileFor(station) ?? '';
    const tickets = this.returned.get(file) ?? this.untried.get(file) ?? [];
    this.returned.delete(file);
    this.untried.delete(file);
    this.putBack(tickets.filter((ticket) => !suits(ticket, station, inService)));
    return tickets.filter((ticket) => suits(ticket, station, inService));
  }

  putBack(tickets: readonly Ticket[]): void {
    for (const ticket of tickets) addTo(this.returned, Object.assign(ticket, { isFirstRun: false }));
  }

  settle(count: number): void {
    this.unsettled -= count;
  }

  /** Settles everything that is waiting, and returns it. */
  abandon(): Ticket[] {
    const tickets = [...this.returned.values(), ...this.untried.values()].flat();
    this.returned.clear();
    this.untried.clear();
    this.settle(tickets.length);
    return tickets;
  }

  private untriedFileFor(station: string): string | undefined {
    const [first] = this.untried.keys();
    return this.choice?.choose(station, this.untried.keys()) ?? first;
  }

  private returnedFileFor(station: string, inService: readonly string[]): string | undefined {
    for (const [file, tickets] of this.returned) {
      if (tickets.some((ticket) => suits(ticket, station, inService))) return file;
    }
    return undefined;
  }
}

function addTo(byFile: Map<string, Ticket[]>, ticket: Ticket): void {
  const others = byFile.get(ticket.check.file);
  if (others) others.push(ticket);
  else byFile.set(ticket.check.file, [ticket]);
}

/** A check goes back to a station that it broke on only when there is no other. */
function suits({ avoid }: Ticket, station: string, inService: readonly string[]): boolean {
  return !avoid.has(station) || inService.every((other) => avoid.has(other));
}
