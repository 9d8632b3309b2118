import type { DeviceRecord } from '../record/run-record.js';
import { InfrastructureError } from '../support/errors.js';
import { hostName } from '../toolchain/host-levels.js';
import type { Limits } from './capabilities.js';
import { hostLimits } from './host/limits.js';
import { HOST_HARDWARE } from './host/properties.js';

export const OLDEST_API = 24;

export interface DeviceInfo extends DeviceRecord {
  limits: Limits;
  /** What a check shows when nothing that it needs is modelled. */
  evidence: 'device' | 'aosp';
}

const EMULATED_AUDIO = "an emulator's follows its emulated sound card, and falls behind at every underrun";

/** Everything follows from the properties, so a host device that another process started is still known for one. */
export function describeDevice(serial: string, properties: Map<string, string>): DeviceInfo {
  const get = (name: string): string => properties.get(name) ?? '';
  const apiLevel = Number(get('ro.build.version.sdk'));
  if (!(apiLevel >= OLDEST_API)) {
    throw new InfrastructureError(`${serial} has API level ${apiLevel}. Use a device with ${OLDEST_API} or newer.`);
  }
  const common = { id: serial, apiLevel, model: get('ro.product.model') };
  if (get('ro.hardware') === HOST_HARDWARE) {
    const faults = get('ro.droidproof.faults').split(',').filter(Boolean);
    const limits = hostLimits(get('ro.droidproof.kernel'), apiLevel);
    return {
      ...common,
      kind: 'host',
      profile: hostName(apiLevel),
      evidence: 'aosp',
      limits,
      ...(faults[0] && { faults }),
    };
  }
  const isEmulator =
    get('ro.kernel.qemu') === '1' || get('ro.boot.qemu') === '1' || /ranchu|goldfish/.test(get('ro.hardware'));
  const kind = isEmulator ? 'emulator' : 'phone';
  // The product name tells system images apart, such as those with and without Google's services.
  const product = isEmulator ? get('ro.product.name') : common.model;
  const profile = [kind, product, `api${apiLevel}`]
    .join('-')
    .toLowerCase()
    .replace(/[^a-z\d_]+/g, '-');
  const fingerprint = get('ro.build.fingerprint');
  const lacks = isEmulator ? { 'steady-audio-clock': EMULATED_AUDIO } : {};
  return { ...common, kind, profile, fingerprint, evidence: 'device', limits: { lacks, models: [] } };
}
