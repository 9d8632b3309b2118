import { fileURLToPath } from 'node:url';
import { median } from '../dist/measure/statistics.js';
import { timeRun } from './command.js';
import type { Figures, Results } from './results.js';

/** Both sides are timed inside one spec, in one session on one device. */
export async function benchOnDevice(device: string): Promise<Results> {
  const { run } = await timeRun(['--device', device, '--spec', fileURLToPath(import.meta.resolve('./races.spec.ts'))]);
  const timeOf = (name: string): number => median(run.metrics.find((metric) => metric.name === name)?.samples ?? []);
  const pairOf = (name: string): Figures => ({ ours: timeOf(`${name}.ours`), peer: timeOf(`${name}.peer`) });
  const details = { 'the whole screen': pairOf('screen'), "beside an element's screenshot": pairOf('element') };
  return { call: pairOf('call'), capture: { ...pairOf('capture'), details } };
}
