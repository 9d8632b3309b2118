import { listChoices } from '../devices/fleet/inventory.js';
import { ExitCode } from '../support/errors.js';
import { plainProgress as progress } from '../support/progress.js';
import { printable, printableJson } from '../support/text.js';

export async function devices({ json }: { json?: boolean }): Promise<ExitCode> {
  const found = await listChoices(progress);
  const width = Math.max(...found.map(({ choice }) => choice.length));
  const lines = found.map(({ choice, state, about }) => `${choice.padEnd(width)}  ${state.padEnd(9)}  ${about}`);
  const footer = 'Give the first column to --device. For an API level that is not listed, api:LEVEL installs it.';
  console.log(json ? printableJson({ devices: found }) : printable([...lines, '', footer].join('\n')));
  return ExitCode.passed;
}
