/** Where an object that stands for a Java one keeps its number. */
export const HANDLE = Symbol('handle');

/** A null that says which overload is meant. */
export class TypedNull {
  constructor(readonly className: string) {}
}

type Tagged =
  { long: string } | { double: string } | { handle: number; class: string } | { offset: number; length: number };

/** Turns arguments into JSON, and gathers their bytes to travel beside it. */
export function encodeValues(values: readonly unknown[]): { json: unknown[]; bytes: Buffer } {
  const parts: Uint8Array[] = [];
  let offset = 0;
  const encode = (value: unknown): unknown => {
    if (value === null || typeof value === 'string' || typeof value === 'boolean') return value;
    if (typeof value === 'bigint') return encodeLong(value);
    if (typeof value === 'number') return encodeNumber(value);
    if (Array.isArray(value)) return value.map(encode);
    if (value instanceof TypedNull) return { null: value.className };
    if (value instanceof Uint8Array) {
      parts.push(value);
      offset += value.length;
      return { offset: offset - value.length, length: value.length };
    }
    const handle = typeof value === 'object' && HANDLE in value ? value[HANDLE] : undefined;
    if (handle !== undefined) return { handle };
    const what = value instanceof Promise ? 'a promise; put await before it' : typeof value;
    throw new TypeError(`Java cannot be passed ${what}.`);
  };
  return { json: values.map(encode), bytes: Buffer.concat(parts) };
}

export function decodeValue(
  json: unknown,
  bytes: Buffer,
  toObject: (id: number, className: string) => unknown,
): unknown {
  if (json === null || typeof json !== 'object') return json ?? null;
  if (Array.isArray(json)) return json.map((item) => decodeValue(item, bytes, toObject));
  const tagged = json as Tagged;
  if ('long' in tagged) return BigInt(tagged.long);
  if ('double' in tagged) return Number(tagged.double);
  if ('handle' in tagged) return toObject(tagged.handle, tagged.class);
  return bytes.subarray(tagged.offset, tagged.offset + tagged.length);
}

function encodeNumber(value: number): unknown {
  if (Object.is(value, value | 0)) return value;
  if (Number.isSafeInteger(value) && value !== 0) return encodeLong(BigInt(value));
  return { double: Object.is(value, -0) ? '-0' : String(value) };
}

function encodeLong(value: bigint): unknown {
  if (BigInt.asIntN(64, value) !== value) throw new RangeError(`${value} does not fit a Java long.`);
  return { long: String(value) };
}
