/** Splits what a probe recorded, big-endian 64-bit values, into rows. Times lose nothing that matters as doubles. */
export function probeRows(bytes: Buffer, valuesPerRow: number): number[][] {
  return Array.from({ length: Math.floor(bytes.length / 8 / valuesPerRow) }, (_, row) =>
    Array.from({ length: valuesPerRow }, (_, column) =>
      Number(bytes.readBigInt64BE((row * valuesPerRow + column) * 8)),
    ),
  );
}

export function nanosToMs(nanos: number | bigint): number {
  return Number(nanos) / 1e6;
}
