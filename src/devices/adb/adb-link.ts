import { launchFixture, openBridgeSocket, stopFixture } from '../fixture-app.js';
import type { DeviceLink } from '../link.js';
import { dismissSystemDialogs } from '../readiness/system-dialogs.js';
import { AdbDevice } from './adb-device.js';
import { followLog } from './log-stream.js';
import { ScreenReader } from './screencap.js';

export function adbLink(serverPort: number, serial: string): DeviceLink {
  const device = new AdbDevice(serverPort, serial);
  const screen = new ScreenReader(device);
  return {
    openBridge: () => openBridgeSocket(device),
    launchFixture: () => launchFixture(device),
    stopFixture: () => stopFixture(device),
    screen: (needed) => screen.capture(needed),
    followLog: () => followLog(device),
    dismissSystemDialogs: () => dismissSystemDialogs(device),
    shell: (words) => device.transcript(words),
  };
}
