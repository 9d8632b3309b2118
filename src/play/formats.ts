/* eslint-disable no-control-regex -- The patterns are of files' bytes. */
import { HEAD_BYTES, kindOfFile } from '../support/file-kind.js';

/** Android's MIDI extractor takes these too, by these signs. The host device reads only standard MIDI files. */
const RINGTONES: [RegExp, string][] = [
  [/^[^:\0]{0,31}:(\s*[bdlos]\s*=\s*\w+\s*[,:])+/i, 'RTTTL'],
  [/^BEGIN:IMELODY/i, 'iMelody'],
  [/^XMF_/, 'XMF'],
  [/^[\x02-\x04][\x4a\x4b][\x44\x45]?[\x3a\x3b]/, 'OTA'],
];

/** Android has no extractor for these, though a vendor may add one. */
const FOREIGN: [RegExp, string][] = [
  [/^RIFF....AVI /s, 'AVI'],
  [/^FLV\x01/, 'Flash Video'],
  [/^\x30\x26\xb2\x75/, 'Windows Media'],
  [/^FORM....AIF[FC]/s, 'AIFF'],
  [/^caff/, 'Core Audio'],
  [/^\.RMF/, 'RealMedia'],
  [/^MAC /, "Monkey's Audio"],
  [/^wvpk/, 'WavPack'],
];

function nameIn(formats: [RegExp, string][], file: Buffer): string | undefined {
  return formats.find(([sign]) => sign.test(file.toString('latin1', 0, HEAD_BYTES)))?.[1];
}

/** Why the host device's refusal says nothing about the file, if that is so. */
export function hostLimitFor(file: Buffer): string | undefined {
  const name = nameIn(RINGTONES, file);
  return name && `It is an ${name} ringtone, which Android plays and the host device cannot. Use --device api:35.`;
}

/** What a file that does not play is, if that explains it. */
export function explainFormat(file: Buffer): string | undefined {
  const container = nameIn(FOREIGN, file);
  if (container) return `Its container is ${container}, which Android does not read. Convert it to MP4.`;
  const kind = kindOfFile(file);
  if (!kind || kind.family === 'media' || nameIn(RINGTONES, file)) return undefined;
  return `It is ${kind.name}.${kind.remedy ? ` ${kind.remedy}.` : ''}`;
}
