import type { Fixture } from '../../toolchain/fixture-apk.js';
import type { HostRuntime } from '../../toolchain/host-runtime.js';
import { ActivityManager } from './activity-manager.js';
import { DeviceFiles } from './device-files.js';
import { Display } from './display.js';
import { LogBuffer } from './log-buffer.js';
import { PackageManager } from './package-manager.js';
import { systemProperties } from './properties.js';
import { Switchboard } from './switchboard.js';
import { UiAutomatorServer } from './uiautomator/server.js';

export interface HostParts {
  runtime: HostRuntime;
  fixture: Fixture;
  aapt2: string;
  faults: string[];
}

/** The host device's system services, wired together. */
export class System {
  readonly apiLevel: number;
  readonly log = new LogBuffer();
  readonly switchboard = new Switchboard();
  /** Keyed by `namespace/name`. */
  readonly settings = new Map<string, string>();
  readonly properties: Map<string, string>;
  readonly files: DeviceFiles;
  readonly packages: PackageManager;
  readonly apps: ActivityManager;
  readonly display: Display;
  readonly uiautomator: UiAutomatorServer;

  constructor(root: string, { runtime, fixture, aapt2, faults }: HostParts) {
    const { apiLevel } = runtime;
    this.apiLevel = apiLevel;
    this.properties = systemProperties(runtime.systemFolder, faults);
    this.files = new DeviceFiles(root);
    this.packages = new PackageManager(this.files, this.log, { aapt2, fixture, apiLevel });
    this.apps = new ActivityManager({
      runtime,
      faults,
      properties: this.properties,
      settings: this.settings,
      files: this.files,
      log: this.log,
      switchboard: this.switchboard,
    });
    this.display = new Display(this.apps);
    this.uiautomator = new UiAutomatorServer(this.display, this.properties);
  }
}
