import { encodeFrame } from '../../support/channel.js';
import { launchFixture, openBridgeSocket, stopFixture } from '../fixture-app.js';
import type { DeviceLink } from '../link.js';
import { dismissSystemDialogs } from '../readiness/system-dialogs.js';
import { AdbDevice } from './adb-device.js';
import { followLog } from './log-stream.js';
import { acknowledgePromptly } from './prompt-acks.js';
import { ScreenReader } from './screencap.js';

/** The bridge ignores it. */
const EMPTY_MESSAGE = encodeFrame({});

export function adbLink(serverPort: number, serial: string): DeviceLink {
  const device = new AdbDevice(serverPort, serial);
  const screen = new ScreenReader(device);
  return {
    async openBridge() {
      const socket = await openBridgeSocket(device);
      if (socket) acknowledgePromptly(socket, EMPTY_MESSAGE);
      return socket;
    },
    launchFixture: () => launchFixture(device),
    stopFixture: () => stopFixture(device),
    screen: (needed) => screen.capture(needed),
    followLog: () => followLog(device),
    dismissSystemDialogs: () => dismissSystemDialogs(device),
    shell: (words) => device.transcript(words),
  };
}
