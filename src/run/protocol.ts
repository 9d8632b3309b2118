import { once } from 'node:events';
import { connect } from 'node:net';
import type { ReadyDevice } from '../devices/fleet.js';
import type { CheckRecord, MetricRecord } from '../report/run-record.js';
import { Channel } from '../support/channel.js';
import { InfrastructureError } from '../support/errors.js';
import { LOOPBACK } from '../support/ports.js';
import type { PlannedCheck } from './plan.js';

// What WebdriverIO's launcher and workers say to the process that owns the run.

/** Holds the coordinator's port and secret. */
export const RUN_VARIABLE = 'DROIDPROOF_RUN';
export const PROFILE_CAPABILITY = 'droidproof:profile';

export interface Workload {
  profiles: { profile: string; devices: number }[];
  files: string[];
}

/** A device, lent for as long as the worker stays connected. */
export interface Lease extends ReadyDevice {
  checks: PlannedCheck[];
  iterations: number;
  runFolder: string;
}

export type Outcome = Pick<
  CheckRecord,
  'status' | 'evidence' | 'durationMs' | 'reason' | 'startedAt' | 'apiLevels' | 'trace' | 'observations' | 'attachments'
>;

export type RunRequest =
  | { type: 'workload' }
  | { type: 'lease'; profile: string; files: string[] }
  | { type: 'begin'; check: string }
  | { type: 'result'; check: string; outcome: Outcome; samples: Omit<MetricRecord, 'profile'>[] }
  /** Why the worker's remaining checks will not run. */
  | { type: 'trouble'; reason: string };

export interface RunClient {
  ask<Reply = void>(request: RunRequest): Promise<Reply>;
  closed: Promise<void>;
  close(): void;
}

export async function connectToRun(): Promise<RunClient> {
  const [port, secret] = process.env[RUN_VARIABLE]?.split(':') ?? [];
  if (!port) throw new InfrastructureError('This process is not part of a droidproof run.');
  const socket = connect({ port: Number(port), host: LOOPBACK, noDelay: true });
  await once(socket, 'connect');
  const channel = new Channel(socket, () => undefined);
  return {
    ask: async <Reply>(request: RunRequest) =>
      (await channel.request<{ value: Reply }>({ ...request, secret })).message.value,
    closed: channel.closed,
    close: () => channel.close(),
  };
}
