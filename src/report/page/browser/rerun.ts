import type { CheckRecord, DeviceRecord, RunRecord, Versus } from '../../../record/run-record.js';

/** The check that `droidproof measure` records, which no spec holds. */
const MEASURED = 'FRAMES';

/** The command that runs one check again on a device like its own, for a POSIX shell or PowerShell. */
export function rerunCommand(
  { id, file, device: serial }: Pick<CheckRecord, 'id' | 'file' | 'device'>,
  device: DeviceRecord | undefined,
): string | undefined {
  if (device?.ownApp || (id === MEASURED && file === undefined)) return undefined;
  const words = [
    ...['--device', device ? choiceOf(device) : serial],
    ...(device?.gpu && device.choice ? ['--gpu', device.gpu] : []),
    ...faultFlags(device),
    ...checkFlags({ id, file }),
  ];
  return commandOf('run', words);
}

/** The command that sets the same two devices against each other again, in the run's checks or in just one. */
export function versusCommand(
  { devices, selection = '' }: Pick<RunRecord, 'devices' | 'selection'>,
  versus: Versus,
  check?: Pick<CheckRecord, 'id' | 'file'>,
): string | undefined {
  const [base, candidate] = [versus.base, versus.candidate].map((name) =>
    devices.find(({ profile }) => profile === name),
  );
  if (!base || !candidate) return undefined;
  const gpu = [base, candidate].find((device) => device.gpu && device.choice)?.gpu;
  return commandOf('versus', [
    ...[base, candidate].map(choiceOf),
    ...(gpu ? ['--gpu', gpu] : []),
    ...faultFlags(candidate),
    // A selection is its flags with no quotes.
    ...(check ? checkFlags(check) : selection.split(/(?:^| )(--grep|--spec) /).slice(1)),
    ...(versus.smallestChanges ?? []).flatMap(({ metric, share }) => [
      '--smallest-change',
      `${metric === undefined ? '' : `${metric}=`}${Number((100 * share).toPrecision(12))}%`,
    ]),
    ...['--time-limit', String(versus.timeLimitMs / 1000)],
  ]);
}

function commandOf(name: string, words: string[]): string {
  // Where droidproof is not installed, npx would otherwise offer the registry's package of that name, which is not ours.
  return `npx --no-install droidproof ${name} ${words.map(quote).join(' ')}`;
}

function faultFlags(device: DeviceRecord | undefined): string[] {
  return (device?.faults ?? []).flatMap((fault) => ['--fault', fault]);
}

function checkFlags({ id, file }: Pick<CheckRecord, 'id' | 'file'>): string[] {
  return [...(file === undefined ? [] : ['--spec', file]), '--grep', `^${literally(id)}$`];
}

/** Never nothing, which would run the check on whatever device is at hand. */
function choiceOf({ choice, kind, id, apiLevel }: DeviceRecord): string {
  // A kept host's serial is gone once it stops, and `host` moves on with each new level.
  if (kind === 'host') return `host-api${apiLevel}`;
  return choice ?? (kind === 'remote' ? 'YOUR_GRID_OR_CLOUD' : id);
}

function literally(text: string): string {
  return text
    .replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
    .replace(/['"\p{Cc}\u2018-\u201e]/gu, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** A terminal acts on controls as they are pasted. PowerShell ends a quotation at a curly quote too. */
function quote(word: string): string {
  if (/^[\w./:-]+$/.test(word)) return word;
  const harmless = word.replace(/\p{Cc}/gu, '');
  // Fish reads two backslashes inside single quotes as one, and so a last one as an escape.
  return `'${harmless.replace(/['\u2018-\u201b]|\\(?=['\\\u2018-\u201b]|$)/g, (unit) => `'"${unit === '\\' ? '\\\\' : unit}"'`)}'`;
}
