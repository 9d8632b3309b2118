import { InfrastructureError } from '../../support/errors.js';
import { printable } from '../../support/text.js';
import { hostName } from '../../toolchain/host-levels.js';
import type { DeviceInfo } from '../device-info.js';
import { hostLimits } from '../host/limits.js';
import { HOST_MODEL } from '../host/properties.js';

/** The device of a project's own session, from what the driver adds to its capabilities: the same with and without adb. */
export function describeSession(capabilities: object = {}): DeviceInfo {
  const capability = capabilityReader(capabilities);
  const [model, apiLevel] = [capability('deviceModel'), Number(capability('deviceApiLevel'))];
  if (!model || !Number.isInteger(apiLevel)) {
    throw new InfrastructureError(
      "The session's capabilities have no deviceModel and deviceApiLevel. droidproof's checks need one Android session of Appium's UiAutomator2 driver.",
    );
  }
  const common = { id: capability('deviceUDID') ?? capability('udid') ?? model, apiLevel, model, ownApp: true };
  if (model === HOST_MODEL) {
    const limits = hostLimits(process.platform, apiLevel);
    return { ...common, kind: 'host', profile: hostName(apiLevel), evidence: 'aosp', limits };
  }
  const density = capability('deviceScreenDensity');
  const traits = [model.slice(0, 50), `api${apiLevel}`, capability('deviceScreenSize'), density && `${density}dpi`];
  const profile = (traits.join(' ').toLowerCase().match(/\w+/g) ?? []).join('-');
  return { ...common, kind: 'remote', profile, evidence: 'device', limits: { lacks: {}, models: [] } };
}

export function capabilityReader(capabilities: object): (name: string) => string | undefined {
  const given = capabilities as Record<string, string | number | undefined>;
  return (name) => printable(String(given[name] ?? given[`appium:${name}`] ?? '')) || undefined;
}
