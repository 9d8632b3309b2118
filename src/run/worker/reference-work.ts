import type { Bridge } from '../../bridge/bridge.js';
import { javaClass } from '../../bridge/handles.js';
import { BridgeRefusal } from '../../bridge/java-exception.js';
import { nanosToMs, probeRows } from '../../measure/probe-rows.js';
import type { Reference } from '../../record/run-record.js';

const PROBE = 'dev.droidproof.fixture.probes.ReferenceWork';
/** In the order of the probe's columns. */
const KINDS = ['compute', 'copy', 'handOver'];

/** Times the fixture's reference work. A fixture of an earlier release, as a Grid may serve, has none. */
export async function timeReference(bridge: Bridge): Promise<Reference | undefined> {
  try {
    const rows = probeRows(await javaClass<{ time(): Promise<Buffer> }>(bridge.send, PROBE).time(), KINDS.length);
    return Object.fromEntries(KINDS.map((kind, column) => [kind, rows.map((row) => nanosToMs(row[column]!))]));
  } catch (error) {
    if (error instanceof BridgeRefusal) return undefined;
    throw error;
  }
}
