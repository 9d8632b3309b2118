import { renameSync, writeFileSync } from 'node:fs';

const named = (names: string[]): Set<string> => new Set(names.map((name) => `android.permission.${name}`));

/** Of Android's permissions the host device knows those that a test of media might ask for. It grants no other. */
const AT_INSTALL = named(['INTERNET', 'ACCESS_NETWORK_STATE', 'MODIFY_AUDIO_SETTINGS', 'WAKE_LOCK']);
const AT_RUN_TIME = named(['RECORD_AUDIO', 'CAMERA']);

/** What one package has asked for in its manifest, and what it has been given. */
export class Permissions {
  readonly atInstall: string[];
  readonly atRunTime: string[];
  private readonly granted = new Set<string>();

  constructor(
    private readonly packageName: string,
    readonly requested: string[],
    /** Lists those that it has, for its processes to read. */
    readonly file: string,
  ) {
    this.atInstall = requested.filter((name) => AT_INSTALL.has(name));
    this.atRunTime = requested.filter((name) => AT_RUN_TIME.has(name));
    this.save();
  }

  has(name: string): boolean {
    return this.atInstall.includes(name) || this.granted.has(name);
  }

  set(name: string, isGranted: boolean): void {
    if (!this.requested.includes(name)) {
      throw new Error(`Package ${this.packageName} has not requested permission ${name}`);
    }
    if (!this.atRunTime.includes(name)) throw new Error(`Permission ${name} is not a changeable permission type`);
    if (isGranted) this.granted.add(name);
    else this.granted.delete(name);
    this.save();
  }

  setAll(isGranted: (name: string) => boolean): void {
    for (const name of this.atRunTime) this.set(name, isGranted(name));
  }

  private save(): void {
    writeFileSync(`${this.file}.new`, [...this.atInstall, ...this.granted].join('\n'));
    renameSync(`${this.file}.new`, this.file);
  }
}
