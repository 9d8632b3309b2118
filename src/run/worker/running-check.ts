import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Capability } from '../../devices/capabilities.js';
import type { LogLine } from '../../measure/logcat.js';
import type { Attachment, Observation, Reference, Status } from '../../record/run-record.js';
import type { Check, DeviceAccess } from '../../spec/check.js';
import { sha256, withoutSecrets } from '../../support/secret.js';
import { printable } from '../../support/text.js';
import { describeFailures, type Ending, failuresOf, isInfrastructureFault } from '../mocha/failure.js';
import type { AssignedCheck, Lease, Outcome } from '../protocol.js';

const EXTENSIONS: Record<string, string> = { 'image/png': 'png', 'image/svg+xml': 'svg', 'text/plain': 'txt' };

/** Gathers what one try of a check records, or one suite's hooks, and turns it into an outcome. */
export class RunningCheck implements Check {
  readonly needs = new Set<Capability>();
  readonly expectedByLevel = new Set<string>();
  readonly observations: Observation[] = [];
  readonly samples: Check['samples'] = [];
  readonly id: string;
  readonly iterations: number;
  readonly samplingMs: number;
  apiLevels?: string;
  reference?: Reference;
  private readonly attachments: Attachment[] = [];
  private filesWritten = 0;
  private stopped?: { status: Status; reason: string };

  constructor(
    private readonly assigned: Pick<AssignedCheck, 'id' | 'attempt' | 'turn'>,
    readonly device: DeviceAccess & { logSoFar(): Promise<LogLine[]> },
    private readonly lease: Omit<Lease, 'target'> & Partial<Lease>,
    private readonly halt: () => never,
    readonly awaitRound?: Check['awaitRound'],
  ) {
    this.id = assigned.id;
    this.iterations = (assigned.turn ?? lease).iterations;
    this.samplingMs = lease.samplingMs;
  }

  attach(name: string, type: string, content: Buffer | string): void {
    if (this.assigned.turn) return;
    const file = `${++this.filesWritten}-${fileName(name)}.${EXTENSIONS[type] ?? 'json'}`;
    const folder = /^[\w-]+$/.test(this.id) ? this.id : `${fileName(this.id)}-${sha256(this.id).slice(0, 6)}`;
    const { attempt } = this.assigned;
    const profile = this.device.info.profile + (this.lease.profileSuffix ?? '');
    const path = `attachments/${profile}/${folder}/${attempt > 1 ? `try-${attempt}/` : ''}${file}`;
    mkdirSync(dirname(join(this.lease.runFolder, path)), { recursive: true });
    const { target } = this.lease;
    const secrets = target && 'seat' in target ? target.seat.secrets : [];
    writeFileSync(
      join(this.lease.runFolder, path),
      typeof content === 'string' ? withoutSecrets(content, secrets) : content,
    );
    this.attachments.push({ name, type, path });
  }

  stop(status: 'skipped' | 'inconclusive', reason: string): never {
    this.stopped = { status, reason: printable(reason) };
    return this.halt();
  }

  /** The device's log since the check or suite began. */
  async attachLog(): Promise<void> {
    const log = await this.device.logSoFar();
    if (log.length > 0) this.attach('logcat', 'text/plain', log.map(({ raw }) => raw).join('\n'));
  }

  /** Takes over what a suite's hooks have recorded. What they needed holds for each of its checks. */
  inherit(suite: RunningCheck, when: 'before' | 'after'): void {
    const add = when === 'before' ? 'unshift' : 'push';
    this.attachments[add](...suite.attachments.splice(0));
    this.observations[add](...suite.observations.splice(0));
    this.samples[add](...suite.samples.splice(0));
    // A clean-up that the device cannot do takes nothing from a check that has run.
    if (when === 'before' || suite.isInconclusive) this.stopped ??= suite.stopped;
    for (const capability of suite.needs) this.needs.add(capability);
    for (const value of suite.expectedByLevel) this.expectedByLevel.add(value);
    this.apiLevels ??= suite.apiLevels;
    this.reference ??= suite.reference;
    suite.reference = undefined;
  }

  get isInconclusive(): boolean {
    return this.stopped?.status === 'inconclusive';
  }

  outcome(ending: Ending): Outcome {
    const { evidence, limits } = this.device.info;
    const isModelled = limits.models.some((capability) => this.needs.has(capability));
    return {
      ...this.verdict(ending),
      evidence: isModelled ? 'modelled' : evidence,
      durationMs: ending.durationMs,
      startedAt: ending.startedAt,
      apiLevels: this.apiLevels,
      ...(this.expectedByLevel.size > 0 && { expectedByLevel: [...this.expectedByLevel] }),
      ...(this.observations.length > 0 && { observations: this.observations }),
      ...(this.reference && { reference: this.reference }),
      ...(this.attachments.length > 0 && { attachments: this.attachments }),
    };
  }

  private verdict(ending: Ending): Pick<Outcome, 'status' | 'reason' | 'trace'> {
    const { failures, skipped } = ending;
    const all = failuresOf(ending);
    const isBroken = failures.length === 0 || isInfrastructureFault(ending);
    if (all.length > 0) return { status: isBroken ? 'broken' : 'failed', ...describeFailures(all) };
    if (this.stopped) return this.stopped;
    if (skipped !== undefined) return { status: 'skipped', reason: skipped };
    return { status: this.observations.length > 0 ? 'observed' : 'passed' };
  }
}

function fileName(text: string): string {
  return text.replace(/\W+/g, '-').slice(0, 60);
}
