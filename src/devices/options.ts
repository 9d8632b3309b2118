import type { Progress } from '../support/progress.js';
import type { Teardown } from '../support/teardown.js';
import type { Additions } from '../toolchain/additions/additions.js';
import type { DeviceChoice } from './fleet/choice.js';
import type { EmulatorSettings } from './emulator/settings.js';

/** What every step of getting devices ready is given. */
export interface SetUp {
  progress: Progress;
  /** Receives whatever is started. */
  teardown: Teardown;
  emulator?: EmulatorSettings;
  /** What the config builds into the fixture. */
  additions?: Additions;
  /** Receives what the run's record should keep, such as a device left out. The user has already been told. */
  onNote?: (text: string) => void;
}

export interface DeviceOptions extends SetUp {
  choice: DeviceChoice;
  faults: string[];
}

export function note({ progress, onNote }: SetUp, text: string): void {
  progress.warn(text);
  onNote?.(text);
}
