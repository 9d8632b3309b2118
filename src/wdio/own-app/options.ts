export interface OwnAppOptions {
  /** A new or empty folder for the run, relative to the WebdriverIO config. Default: a new one under `reports/`. */
  out?: string;
}
