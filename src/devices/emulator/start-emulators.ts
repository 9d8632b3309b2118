import type { EmulatorChoice } from '../fleet/choice.js';
import type { DeviceInfo } from '../device-info.js';
import { identify } from '../profile.js';
import { survivorsOf } from '../fleet/survivors.js';
import { type Avd, requireAvd } from './avds.js';
import { type EmulatorProgram, provideEmulator } from './emulator-program.js';
import type { Launchpad } from './emulator.js';
import { judgeSnapshot, provideOwnAvd } from './own-avd.js';
import { requireSdk } from './sdk-manager.js';
import { bootCopy, wasRestored } from './snapshot.js';
import { provideImage } from './system-images.js';

/** Installs and creates what is missing, and boots read-only copies, which leave their AVD as it was. */
export async function startEmulators(choices: EmulatorChoice[], pad: Launchpad): Promise<DeviceInfo[]> {
  if (choices.length === 0) return [];
  for (const choice of choices) if ('avd' in choice) requireAvd(choice.avd);
  const program = await provideEmulator(requireSdk(), pad);
  const prepared: { avd: Avd; choice: EmulatorChoice }[] = [];
  for (const choice of choices) prepared.push({ choice, avd: await provideAvd(program, choice, pad) });
  return (await Promise.all(prepared.map(({ avd, choice }) => bootCopies(program, avd, choice, pad)))).flat();
}

async function provideAvd(program: EmulatorProgram, choice: EmulatorChoice, pad: Launchpad): Promise<Avd> {
  if ('avd' in choice) return requireAvd(choice.avd);
  return provideOwnAvd(program, await provideImage(program.root, choice.apiLevel, pad), pad);
}

async function bootCopies(
  program: EmulatorProgram,
  avd: Avd,
  choice: EmulatorChoice,
  pad: Launchpad,
): Promise<DeviceInfo[]> {
  const { name, copies } = choice;
  const wereRestored: boolean[] = [];
  const boot = async (): Promise<DeviceInfo> => {
    const device = await bootCopy(program, avd, pad);
    wereRestored.push(await wasRestored(device));
    return { ...(await identify(device)), gpu: program.gpu, choice: name };
  };
  const title = `Booting ${copies > 1 ? `${copies} copies of ` : ''}${name}`;
  try {
    return await pad.progress.step(title, () => survivorsOf(Array.from({ length: copies }, boot), pad));
  } finally {
    if ('apiLevel' in choice && !pad.teardown.signal.aborted) judgeSnapshot(avd, wereRestored);
  }
}
