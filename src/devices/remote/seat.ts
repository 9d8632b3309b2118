/** One session's worth of a Grid, an Appium server or a cloud. */
export interface Seat {
  /** Unique in the run, and fit to be logged and stored. */
  name: string;
  /** The value of `--device` that it came from, with no credentials. */
  choice: string;
  /** Seats of one group ask for the same device, so they are expected to have one profile. */
  group: string;
  /** WebdriverIO's connection options. */
  connection: {
    protocol: 'http' | 'https';
    hostname: string;
    port: number;
    path: string;
    headers?: Record<string, string>;
  };
  capabilities: Record<string, unknown>;
  /** How long the farm may take to open a session. */
  openLimitMs: number;
  /** Text that must reach no log or report. */
  secrets: string[];
}
