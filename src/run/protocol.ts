import { once } from 'node:events';
import { connect } from 'node:net';
import type { DeviceInfo } from '../devices/device-info.js';
import type { BuiltFixture, ReadyDevice } from '../devices/fleet/fleet.js';
import type { Seat } from '../devices/remote/seat.js';
import type { Calibration, CheckRecord, MetricRecord } from '../record/run-record.js';
import { Channel } from '../support/channel.js';
import { LOOPBACK } from '../support/ports.js';

// What a WebdriverIO worker says to the process that owns the run.

/** The capability that tells a worker the coordinator's port, and the secret of its shift. */
export const SHIFT_CAPABILITY = 'droidproof:shift';
const HEARTBEAT_MS = 5000;

export type Target = { device: ReadyDevice } | { seat: Seat; fixture: BuiltFixture };

export interface Lease {
  target: Target;
  iterations: number;
  samplingMs: number;
  runFolder: string;
  /** Follows the device's profile in the run's record and folder. */
  profileSuffix?: string;
}

export interface AssignedCheck {
  id: string;
  fullTitle: string;
  /** Counting from 1. */
  attempt: number;
  /** It has its result, and is run again only for its samples: this many, in place of the lease's. */
  turn?: Pick<Lease, 'iterations'>;
}

export interface Assignment {
  file: string;
  checks: AssignedCheck[];
}

/** What a worker is to do next: run checks, or give the fixture a new process. */
export type Order = Assignment | { restart: true };

/** In a turn, a check that samples in rounds stops before each, for the other side to do its own. */
export interface Break {
  /** It has had fewer than the turn's `iterations`. */
  isRoundDue: boolean;
}

export type Outcome = Pick<
  CheckRecord,
  | 'status'
  | 'evidence'
  | 'durationMs'
  | 'reason'
  | 'startedAt'
  | 'apiLevels'
  | 'expectedByLevel'
  | 'trace'
  | 'observations'
  | 'attachments'
  | 'reference'
>;

export type Samples = Omit<MetricRecord, 'profile'>[];

/** When a check that has not ended well is tried again. `always` is for one that the device or a tool broke. */
export type Retry = 'always' | 'on request' | 'never';

export type RunRequest =
  | { type: 'lease'; secret: string }
  /** With no id, the session has been ended. The reply says whether a check of this shift has failed for good. */
  | { type: 'session'; sessionId?: string }
  | { type: 'join'; info: DeviceInfo }
  | { type: 'calibrated'; calibration: Calibration }
  | { type: 'next' }
  | { type: 'begin'; check: string }
  /** The reply comes when the check may go on, and says whether with another round. */
  | ({ type: 'break' } & Break)
  /** A revision takes the place of the check's last result. */
  | { type: 'result' | 'revision'; check: string; outcome: Outcome; samples: Samples; retry: Retry }
  /** Why some checks of the file in hand will not run. */
  | { type: 'excuse'; reason: string }
  /** The worker, its session or its device has failed. That breaks the check that is named, or else the running one. */
  | { type: 'fault'; reason: string; check?: string }
  | { type: 'note'; text: string }
  | { type: 'alive' };

export interface RunClient {
  lease: Lease;
  ask<Reply = void>(request: RunRequest): Promise<Reply>;
  closed: Promise<void>;
}

export async function connectToRun(address: string): Promise<RunClient> {
  const [port, secret = ''] = address.split(':');
  const socket = connect({ port: Number(port), host: LOOPBACK, noDelay: true });
  await once(socket, 'connect');
  const channel = new Channel(socket, () => undefined);
  const ask = async <Reply>(request: RunRequest): Promise<Reply> =>
    (await channel.request<{ value: Reply }>(request)).message.value;
  const lease = await ask<Lease>({ type: 'lease', secret });
  setInterval(() => void ask({ type: 'alive' }).catch(() => undefined), HEARTBEAT_MS).unref();
  return { lease, ask, closed: channel.closed };
}
