import type { DeviceInfo } from '../../devices/device-info.js';
import type { Target } from '../protocol.js';
import type { Errands } from './errands.js';

/** A place for one worker at a time: a local device, or a seat at a farm. */
export interface Station {
  name: string;
  /** Stations of one group are expected to have one profile. */
  group: string;
  /** A local device is known from the start; the device at a seat, only once a session is open. */
  info?: DeviceInfo;
  /** What the run's record says of a seat whose device was never seen. */
  presumed: DeviceInfo;
  /** Text that must reach no log or report. */
  secrets: string[];
  /** Is put after its device's profile, to keep it apart from a like station's. */
  profileSuffix?: string;
  /** With these, it works only when it is told to. */
  errands?: Errands;
  target(): Target;
  /** Readies it for a new worker after a fault. Rejects if it is lost. */
  recover(fault?: string): Promise<void>;
  /** Ends a session that its worker left open. */
  endSession(id: string): Promise<void>;
}

/** The device as the run's record has it. */
export function labelled({ profileSuffix = '' }: Station, info: DeviceInfo): DeviceInfo {
  return { ...info, profile: info.profile + profileSuffix };
}
