import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { type ApkInfo, readApkInfo } from '../../toolchain/apk-info.js';
import { classesOfBuild, type Fixture } from '../../toolchain/fixture-apk.js';
import type { DeviceFiles } from './device-files.js';
import type { LogBuffer } from './log-buffer.js';
import { Permissions } from './permissions.js';

const PACKAGE_NAME = /^[a-z]\w*(\.[a-z]\w*)+$/i;

export interface InstalledPackage extends ApkInfo {
  devicePath: string;
  hostPath: string;
  permissions: Permissions;
  /** Only the owner's builds of the fixture have class files, and so only they can run. */
  classes?: string;
}

/** An install failed, for a reason in the package manager's form: `INSTALL_FAILED_...: details`. */
export class InstallFailure extends Error {}

export class PackageManager {
  readonly packages = new Map<string, InstalledPackage>();
  private lastSession = 0;

  constructor(
    private readonly files: DeviceFiles,
    private readonly log: LogBuffer,
    private readonly tools: { aapt2: string; fixture: Fixture; apiLevel: number },
  ) {}

  async install(
    apk: Buffer,
    allowed: { replace?: boolean; downgrade?: boolean; permissions?: boolean } = {},
  ): Promise<InstalledPackage> {
    const devicePath = `/data/app/${++this.lastSession}/base.apk`;
    const hostPath = this.files.toHostPath(devicePath);
    mkdirSync(dirname(hostPath), { recursive: true });
    writeFileSync(hostPath, apk);
    try {
      const info = await this.inspect(hostPath);
      const present = this.packages.get(info.packageName);
      if (present && !allowed.replace) throw new InstallFailure('INSTALL_FAILED_ALREADY_EXISTS');
      if (present && !allowed.downgrade && Number(info.versionCode) < Number(present.versionCode)) {
        throw new InstallFailure('INSTALL_FAILED_VERSION_DOWNGRADE');
      }
      const permissions = new Permissions(info.packageName, info.requestedPermissions, `${hostPath}.granted`);
      permissions.setAll((name) => Boolean(allowed.permissions) || Boolean(present?.permissions.has(name)));
      const installed = {
        ...info,
        devicePath,
        hostPath,
        permissions,
        classes: classesOfBuild(apk, this.tools.fixture),
      };
      this.uninstall(info.packageName);
      this.packages.set(info.packageName, installed);
      this.log.write(process, 'I', 'PackageManager', `Installed ${info.packageName}`);
      return installed;
    } catch (error) {
      rmSync(dirname(hostPath), { recursive: true });
      throw error;
    }
  }

  uninstall(packageName: string): boolean {
    const installed = this.packages.get(packageName);
    if (installed) rmSync(dirname(installed.hostPath), { recursive: true });
    return this.packages.delete(packageName);
  }

  private async inspect(apk: string): Promise<ApkInfo> {
    const info = await readApkInfo(this.tools.aapt2, apk).catch(() => undefined);
    if (!info || !PACKAGE_NAME.test(info.packageName)) {
      throw new InstallFailure('INSTALL_PARSE_FAILED_NOT_APK: Failed to parse the package');
    }
    if (info.minSdk > this.tools.apiLevel) {
      throw new InstallFailure(`INSTALL_FAILED_OLDER_SDK: Requires newer sdk version #${info.minSdk}`);
    }
    return info;
  }
}
