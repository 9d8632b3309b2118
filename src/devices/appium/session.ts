import { freePort, LOOPBACK } from '../../support/ports.js';
import type { HostAndPort } from '../adb/server-address.js';

/** For a session on a device that already has Appium's helpers and the fixture. */
export async function sessionCapabilities(
  serial: string,
  adbPort: number,
  remoteAdb?: HostAndPort,
): Promise<Record<string, unknown>> {
  return {
    'appium:udid': serial,
    'appium:adbPort': remoteAdb?.port ?? adbPort,
    // Given a host by number, adb takes the server for a remote one, and never starts a daemon in its place.
    // Appium also looks there for the port that adb forwards to the device.
    'appium:remoteAdbHost': remoteAdb?.host ?? LOOPBACK,
    'appium:systemPort': await freePort(),
    // Otherwise Appium restarts the adb server when it misses a device.
    'appium:suppressKillServer': true,
    // With the default of 10 s, every command waits that long while a video plays.
    'appium:settings[waitForIdleTimeout]': 0,
    'appium:skipServerInstallation': true,
    'appium:skipDeviceInitialization': true,
    'appium:skipLogcatCapture': true,
    'appium:skipUnlock': true,
    // Some makers' phones do not let the shell change that setting.
    'appium:ignoreHiddenApiPolicyError': true,
    'appium:uiautomator2ServerLaunchTimeout': 90_000,
    // Most checks talk only to the bridge, and Appium would take the silence for an abandoned session.
    'appium:newCommandTimeout': 0,
  };
}
