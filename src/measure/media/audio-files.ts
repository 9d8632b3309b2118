// Audio files that a spec builds in memory.

export interface MidiNote {
  /** 60 is middle C. */
  pitch: number;
  ticks: number;
}

const VELOCITY = 100;
const [NOTE_ON, NOTE_OFF, PROGRAM_CHANGE] = [0x90, 0x80, 0xc0];
const [SET_TEMPO, END_OF_TRACK] = [
  [0xff, 0x51, 3],
  [0xff, 0x2f, 0],
];

/** A Standard MIDI File of format 0, with the notes one after another. Instrument 0 is the piano of General MIDI. */
export function midiFile(
  notes: readonly MidiNote[],
  { ticksPerBeat = 64, beatsPerMinute = 60, instrument = 0 } = {},
): Buffer {
  const events = [
    ...[0, ...SET_TEMPO, ...bigEndian(Math.round(60e6 / beatsPerMinute), 3)],
    ...(instrument === 0 ? [] : [0, PROGRAM_CHANGE, instrument]),
    ...notes.flatMap(({ pitch, ticks }) => [0, NOTE_ON, pitch, VELOCITY, ...variableLength(ticks), NOTE_OFF, pitch, 0]),
    ...[0, ...END_OF_TRACK],
  ];
  const chunk = (type: string, body: number[]): number[] => [
    ...Buffer.from(type),
    ...bigEndian(body.length, 4),
    ...body,
  ];
  const header = [0, 1, ticksPerBeat].flatMap((value) => bigEndian(value, 2));
  return Buffer.from([...chunk('MThd', header), ...chunk('MTrk', events)]);
}

/** The 44 bytes before the samples of a 16-bit WAV file. */
export function wavHeader(dataBytes: number, sampleRate: number, channels: number): Buffer {
  const header = Buffer.alloc(44);
  header.write('RIFF');
  header.writeUInt32LE(36 + dataBytes, 4);
  header.write('WAVEfmt ', 8);
  header.writeUInt32LE(16, 16);
  header.writeUInt16LE(1, 20);
  header.writeUInt16LE(channels, 22);
  header.writeUInt32LE(sampleRate, 24);
  header.writeUInt32LE(sampleRate * channels * 2, 28);
  header.writeUInt16LE(channels * 2, 32);
  header.writeUInt16LE(16, 34);
  header.write('data', 36);
  header.writeUInt32LE(dataBytes, 40);
  return header;
}

function bigEndian(value: number, bytes: number): number[] {
  return Array.from({ length: bytes }, (_, index) => (value >>> (8 * (bytes - 1 - index))) & 0xff);
}

/** Seven bits a byte, with the top bit set on all but the last. */
function variableLength(value: number): number[] {
  const bytes = [value & 0x7f];
  for (let rest = value >>> 7; rest > 0; rest >>>= 7) bytes.unshift((rest & 0x7f) | 0x80);
  return bytes;
}
