import { AdbDevice, shellLine } from '../../devices/adb/adb-device.js';
import { usualPort } from '../../devices/adb/server-address.js';
import { capabilityReader, describeSession } from '../../devices/appium/session-info.js';
import type { DeviceInfo } from '../../devices/device-info.js';
import type { LogLine } from '../../measure/logcat.js';
import type { Picture } from '../../measure/pictures/picture.js';
import { screenshotOf } from '../../spec/screenshots.js';
import type { DeviceAccess } from '../../spec/check.js';
import { InfrastructureError, messageOf } from '../../support/errors.js';

const THIS_MACHINE = /^(localhost|127\.[\d.]+|0\.0\.0\.0|\[?::1]?)$/;

type Shell = DeviceAccess['shell'];

/** The device of a session that a project opened itself. It has no fixture. */
export class SessionDevice implements DeviceAccess {
  readonly info: DeviceInfo;
  private route?: Promise<Shell>;

  constructor(private readonly session: WebdriverIO.Browser) {
    this.info = describeSession(session.capabilities);
  }

  async shell(words: string[]): ReturnType<Shell> {
    return (await (this.route ??= this.chooseRoute()))(words);
  }

  screen(): Promise<Picture> {
    return screenshotOf(this.session).take();
  }

  readonly bridge = noFixture;
  readonly restartFixture = noFixture;
  readonly log = noFixture;

  logSoFar(): Promise<LogLine[]> {
    return Promise.resolve([]);
  }

  /** adb comes first: it needs no permission from Appium, and does not queue behind the test's own commands. */
  private async chooseRoute(): Promise<Shell> {
    const capability = capabilityReader(this.session.capabilities);
    const hosts = [this.session.options.hostname, capability('remoteAdbHost')];
    if (hosts.every((host = 'localhost') => THIS_MACHINE.test(host))) {
      const adb = new AdbDevice(Number(capability('adbPort') ?? usualPort()), this.info.id);
      const isThere = await adb.run(['getprop', 'ro.product.model']).then(
        ({ stdout }) => stdout.toString().trim() === this.info.model,
        () => false,
      );
      if (isThere) return (words) => adb.transcript(words);
    }
    return (words) => this.throughAppium(words);
  }

  private async throughAppium(words: string[]): ReturnType<Shell> {
    // Appium hands the words to `adb shell`, which joins them with no quoting.
    const [command, ...args] = words.map((word) => shellLine([word]));
    try {
      return { code: 0, output: String(await this.session.executeScript('mobile: shell', [{ command, args }])) };
    } catch (cause) {
      throw new InfrastructureError(
        `Cannot run ${command} on ${this.info.id}. No adb server on this machine has it, and Appium said: ` +
          `${messageOf(cause)}\nStart Appium with --allow-insecure=uiautomator2:adb_shell, or run on the device's machine.`,
        { cause },
      );
    }
  }
}

function noFixture(): Promise<never> {
  return Promise.reject(
    new Error("This needs droidproof's fixture app, which OwnAppService does not install. Use DroidproofService."),
  );
}
