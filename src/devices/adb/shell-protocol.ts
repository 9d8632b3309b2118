import type { ByteReader } from '../../support/byte-reader.js';

/** The kinds of packet in adb's second shell protocol (API 24 and up), which has exit codes and leaves bytes alone. */
export const ShellPacket = { stdin: 0, stdout: 1, stderr: 2, exit: 3, closeStdin: 4 } as const;
export type ShellPacket = (typeof ShellPacket)[keyof typeof ShellPacket];

const HEADER_BYTES = 5;
/** With its header, what one packet of adb's own holds. */
const MAX_DATA = 1024 * 1024 - HEADER_BYTES;
const LARGEST_ACCEPTED = 1024 * 1024;

/** As many packets as the data needs. Each header is apart, so that the data is not copied. */
export function encodeShellPacket(kind: ShellPacket, data: Buffer): Buffer[] {
  return Array.from({ length: Math.ceil(data.length / MAX_DATA) }, (_, index) => {
    const part = data.subarray(index * MAX_DATA, (index + 1) * MAX_DATA);
    const header = Buffer.alloc(HEADER_BYTES, kind);
    header.writeUInt32LE(part.length, 1);
    return [header, part];
  }).flat();
}

export async function readShellPacket(reader: ByteReader): Promise<{ kind: number; parts: Buffer[] }> {
  const header = await reader.read(HEADER_BYTES);
  const length = header.readUInt32LE(1);
  if (length > LARGEST_ACCEPTED) throw new Error(`A shell packet of ${length} bytes is over the limit of 1 MiB.`);
  return { kind: header.readUInt8(0), parts: await reader.readParts(length) };
}

/** Gathers the standard output at the start of a command's own packets. Nothing unless it ended with exit code 0. */
export function gatherOutput(packets: Buffer): Buffer | undefined {
  let gathered = 0;
  for (let at = 0; at + HEADER_BYTES < packets.length;) {
    const [kind, start] = [packets[at], at + HEADER_BYTES];
    if (kind === ShellPacket.exit) return packets[start] === 0 ? packets.subarray(0, gathered) : undefined;
    at = start + packets.readUInt32LE(at + 1);
    if (kind === ShellPacket.stdout) gathered += packets.copy(packets, gathered, start, at);
  }
  return undefined;
}
