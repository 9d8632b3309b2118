import { setTimeout as sleep } from 'node:timers/promises';
import type { Adbd } from './connection.js';

// docs/host-device.md says where the figures come from.
const PACKET_MS = 10;
const COMMAND_MS = 50;
const SCREENCAP_MS = 500;

/** The adbd of the slow-device fault. */
export function slowed(adbd: Adbd): Adbd {
  return {
    ...adbd,
    packetDelayMs: PACKET_MS,
    async findService(name) {
      if (/^(shell|exec)\b/.test(name)) await sleep(/\bscreencap\b/.test(name) ? SCREENCAP_MS : COMMAND_MS);
      return adbd.findService(name);
    },
  };
}
