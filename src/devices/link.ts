import type { Duplex } from 'node:stream';
import type { LogLine } from '../measure/logcat.js';
import type { Picture, Region } from '../measure/pictures/picture.js';

/** The newest lines of a device's log. */
export interface DeviceLog {
  /** Everything that has arrived, oldest first. A log that has to be asked for is asked first. */
  lines(): Promise<readonly LogLine[]>;
  close(): void;
}

/** One way of reaching a device that has the fixture installed: adb, or an Appium session alone. */
export interface DeviceLink {
  /** Nothing if the fixture is not running. */
  openBridge(): Promise<Duplex | undefined>;
  /** Starts the fixture afresh, and waits until its bridge can be opened. */
  launchFixture(): Promise<void>;
  stopFixture(): Promise<void>;
  /** The rows below a region that is given may be left out. */
  screen(needed?: Region): Promise<Picture>;
  followLog(): Promise<DeviceLog>;
  /** Says what it dismissed. Rejects if the device does not answer. */
  dismissSystemDialogs?(): Promise<string[]>;
  /** Runs a command as the shell user. Absent where there is no adb. */
  shell?(words: string[]): Promise<{ code: number; output: string }>;
}
