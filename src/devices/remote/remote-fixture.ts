import { z } from 'zod';
import { InfrastructureError, messageOf } from '../../support/errors.js';
import { gaveUp, poll } from '../../support/wait.js';
import { CLOSE_SYSTEM_DIALOGS } from '../adb/windows.js';
import { FIXTURE_PACKAGE, RECORD_AUDIO } from '../fixture-app.js';
import { type Broadcast, parseBroadcastResult, ResultCode } from './broadcast-stream.js';

const BRIDGE_ACTION = `${FIXTURE_PACKAGE}.BRIDGE`;
/** FLAG_RECEIVER_FOREGROUND. The other queue can be minutes long after a boot. */
const FOREGROUND = '0x10000000';
const ANSWER_LIMIT_MS = 30_000;

/** The system properties that `describeDevice` reads. */
export const DESCRIBING_PROPERTIES = [
  ...['ro.build.version.sdk', 'ro.build.fingerprint', 'ro.product.model', 'ro.product.name', 'ro.hardware'],
  ...['ro.kernel.qemu', 'ro.boot.qemu', 'ro.droidproof.faults', 'ro.droidproof.kernel'],
];

const Description = z.object({
  version: z.string(),
  // A build that does not say is still asked for its version.
  isOnScreen: z.boolean().optional(),
  properties: z.record(z.string(), z.string()),
});
const Screen = z.object({ realDisplaySize: z.string().regex(/^\d+x\d+$/), displayDensity: z.coerce.number() });
export type Description = z.infer<typeof Description>;

/** The fixture on a device that is reached by Appium's commands alone, none of them an insecure feature. */
export class RemoteFixture {
  constructor(
    private readonly session: WebdriverIO.Browser,
    private readonly where: string,
  ) {}

  readonly broadcast: Broadcast = async (extras) => {
    const output = await this.mobile('broadcast', {
      action: BRIDGE_ACTION,
      package: FIXTURE_PACKAGE,
      flags: FOREGROUND,
      extras: Object.entries(extras).map(([name, value]) => ['s', name, String(value)]),
    });
    return parseBroadcastResult(String(output));
  };

  /** Nothing unless the fixture is running. */
  async describe(): Promise<Description | undefined> {
    const { code, bytes } = await this.broadcast({ describe: DESCRIBING_PROPERTIES.join(',') });
    return code === ResultCode.done ? Description.parse(JSON.parse(bytes.toString())) : undefined;
  }

  async launch(): Promise<Description> {
    await this.mobile('startActivity', { component: `${FIXTURE_PACKAGE}/.MainActivity`, stop: true, wait: true });
    const description = await poll(() => this.describe(), Boolean, ANSWER_LIMIT_MS, 200);
    if (!description) throw gaveUp(ANSWER_LIMIT_MS, `the fixture on ${this.where} to answer a broadcast`);
    // The dialog of a native crash would stay in front, and there is no shell to ask whether it is there.
    await this.mobile('broadcast', { action: CLOSE_SYSTEM_DIALOGS, flags: FOREGROUND });
    return description;
  }

  /**
   * A force-stop. `clearApp` would also remove the task, and API 34 kills a removed task's package up to a second later,
   * by when the fixture may be starting again. With a timeout, Appium would poll until the process had gone.
   */
  async stop(): Promise<void> {
    await this.mobile('terminateApp', { appId: FIXTURE_PACKAGE, timeout: 0 });
  }

  /** As a profile has them, such as `1080x2400` and `420dpi`. */
  async screenTraits(): Promise<string[]> {
    const { realDisplaySize, displayDensity } = Screen.parse(await this.mobile('deviceInfo', {}));
    return [realDisplaySize, `${displayDensity}dpi`];
  }

  async isInstalled(): Promise<boolean> {
    return (await this.mobile('isAppInstalled', { appId: FIXTURE_PACKAGE })) === true;
  }

  /** `appPath` is where Appium's machine has the APK that we have at `apk`. */
  async install(apk: string, appPath: string): Promise<void> {
    const install = (): Promise<unknown> => this.mobile('installApp', { appPath, noIncremental: true });
    try {
      await install().catch(async (error: unknown) => {
        // Another user's build has another signing key.
        if (!/UPDATE_INCOMPATIBLE|INCONSISTENT_CERTIFICATES/.test(messageOf(error))) throw error;
        await this.mobile('removeApp', { appId: FIXTURE_PACKAGE });
        await install();
      });
    } catch (error) {
      throw new InfrastructureError(
        `${messageOf(error)}\nServe the device with "droidproof grid", or copy ${apk} to its machine and install it there with adb.`,
      );
    }
  }

  /** Whoever installed it, a cloud included. If the farm refuses, only the checks that listen are lost, and they say why. */
  async grantListening(): Promise<void> {
    const grant = { permissions: [RECORD_AUDIO], appPackage: FIXTURE_PACKAGE, action: 'grant' };
    await this.mobile('changePermissions', grant).catch(() => undefined);
  }

  private async mobile(command: string, options: object): Promise<unknown> {
    try {
      return (await this.session.executeScript(`mobile: ${command}`, [options])) as unknown;
    } catch (cause) {
      throw new InfrastructureError(`"mobile: ${command}" failed on ${this.where}: ${messageOf(cause)}`, { cause });
    }
  }
}
