import type { CheckRecord, DeviceRecord } from '../../../record/run-record.js';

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
    ...(device?.faults ?? []).flatMap((fault) => ['--fault', fault]),
    ...(file === undefined ? [] : ['--spec', file]),
    ...['--grep', `^${literally(id)}$`],
  ];
  // Where droidproof is not installed, npx would otherwise offer the registry's package of that name, which is not ours.
  return `npx --no-install droidproof run ${words.map(quote).join(' ')}`;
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
