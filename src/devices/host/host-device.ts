import { createServer, type Socket } from 'node:net';
import { listenOnLoopback, LOOPBACK } from '../../support/ports.js';
import type { Progress } from '../../support/progress.js';
import { provideBuildTools } from '../../toolchain/build-tools.js';
import { temporaryFolder } from '../../toolchain/cache.js';
import { provideFixture } from '../../toolchain/fixture-apk.js';
import { provideHostRuntime } from '../../toolchain/host-runtime.js';
import { findJdk } from '../../toolchain/jdk.js';
import { type Adbd, AdbConnection } from './adbd/connection.js';
import { ownerKeyFiles } from '../adb/owner-key.js';
import { findService } from './adbd/services.js';
import { slowed } from './adbd/slow-adb.js';
import { SLOW_DEVICE } from './faults.js';
import { type HostParts, System } from './system.js';

export interface HostDevice {
  /** Its address, which is also its serial once adb has connected. */
  serial: string;
  stop: () => Promise<void>;
}

export async function gatherHostParts(faults: string[], progress: Progress, apiLevel?: number): Promise<HostParts> {
  const jdk = findJdk();
  const fixture = await provideFixture(jdk, progress);
  const { aapt2 } = await provideBuildTools(jdk, progress);
  return { runtime: await provideHostRuntime(jdk, progress, apiLevel), fixture, aapt2, faults };
}

/** Starts an empty device on loopback, for an adb server to connect to. */
export async function startHostDevice(parts: HostParts, keyFiles = ownerKeyFiles()): Promise<HostDevice> {
  const folder = temporaryFolder('device');
  const system = new System(folder.path, parts);
  await system.switchboard.start();
  const product = ['name', 'model', 'device'].map(
    (key) => `ro.product.${key}=${system.properties.get(`ro.product.${key}`)};`,
  );
  const prompt: Adbd = {
    banner: `device::${product.join('')}features=shell_v2,cmd`,
    keyFiles,
    findService: (name) => findService(system, name),
  };
  const adbd = parts.faults.includes(SLOW_DEVICE) ? slowed(prompt) : prompt;
  const sockets = new Set<Socket>();
  const server = createServer((socket) => {
    sockets.add(socket);
    void new AdbConnection(socket, adbd).serve().then(() => sockets.delete(socket));
  });
  const port = await listenOnLoopback(server);
  return {
    serial: `${LOOPBACK}:${port}`,
    async stop() {
      server.close();
      for (const socket of sockets) socket.destroy();
      system.uiautomator.stop();
      await system.apps.stopAll();
      system.switchboard.stop();
      await folder.remove();
    },
  };
}
