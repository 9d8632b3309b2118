import { parseDeviceChoice } from '../devices/fleet/choice.js';
import type { EmulatorSettings } from '../devices/emulator/settings.js';
import { type GridWish, isLoopback, settleAddress } from '../devices/remote/grid-address.js';
import { type Grid, startGrid } from '../devices/remote/grid.js';
import { InfrastructureError, InputError } from '../support/errors.js';
import { plainProgress as progress } from '../support/progress.js';
import { Teardown } from '../support/teardown.js';
import { printable, printableJson } from '../support/text.js';
import { abortable } from '../support/wait.js';
import { readAdditions } from '../toolchain/additions/additions.js';
import type { JavaSettings } from '../toolchain/additions/settings.js';
import { Interrupts } from './interrupts.js';

export interface GridFlags extends GridWish, EmulatorSettings {
  device?: string[];
  java?: JavaSettings;
  json?: boolean;
}

/** Runs until it is interrupted, or there is nothing left to serve. */
export async function grid({ device = [], java, json, ...flags }: GridFlags): Promise<never> {
  const choice = parseDeviceChoice(device);
  if (choice.farms.length > 0) throw new InputError('A Grid serves local devices. To join another Grid, give --hub.');
  const additions = readAdditions(java);
  const address = await settleAddress(flags);
  if (!isLoopback(address.host)) {
    progress.warn(
      `The Grid has no password: whoever can reach ${address.host} can install and run apps on its devices.`,
    );
  }
  const interrupted = new Interrupts().next();
  const teardown = new Teardown();
  try {
    const started = await abortable(
      startGrid(address, { choice, faults: [], emulator: flags, additions, progress, teardown }),
      interrupted,
    );
    console.log(json ? printableJson(summary(started)) : printable(instructions(started)));
    return await abortable(failureOf(started, interrupted), interrupted);
  } finally {
    await teardown.run();
  }
}

async function failureOf({ hub, nodes }: Grid, interrupted: AbortSignal): Promise<never> {
  const nodesEnded = nodes.map(async ({ child, device }) => {
    await child.exited;
    if (!interrupted.aborted) progress.warn(printable(`The node of ${device} has ended.`));
  });
  // A hub outlives its own nodes, as other machines may have joined it.
  await (hub?.exited ?? Promise.all(nodesEnded));
  throw hub?.failure('The hub has ended') ?? new InfrastructureError('Every node has ended.');
}

function summary({ url, nodes, logFolder }: Grid): object {
  return { url, logFolder, nodes: nodes.map(({ child, ...node }) => ({ ...node, pid: child.process.pid })) };
}

function instructions({ url, nodes, logFolder }: Grid): string {
  return [
    `Selenium Grid is serving at ${url}. Ctrl-C stops it. Its logs are in ${logFolder} until then.`,
    ...nodes.map(({ device, profile, url }) => `  ${device} (${profile}) through ${url}`),
    `To use it: droidproof run --device ${url}`,
  ].join('\n');
}
