import type { AdbDevice } from './adb/adb-device.js';
import { dumpsys } from './adb/dumpsys.js';
import { sha256 } from '../support/secret.js';
import { describeDevice, type DeviceInfo } from './device-info.js';

const SOFTWARE_RENDERERS = /swiftshader|llvmpipe|lavapipe/i;

/** Describes a booted device. Its profile also has what changes its pictures and timings, but no property tells. */
export async function identify(device: AdbDevice): Promise<DeviceInfo> {
  const info = describeDevice(device.serial, await device.properties());
  if (info.kind === 'host') return info;
  const [size, density, renderer] = await Promise.all([
    device.shell(['wm', 'size']),
    device.shell(['wm', 'density']),
    info.kind === 'emulator' ? dumpsys(device, 'SurfaceFlinger') : '',
  ]);
  const traits = [inEffect(size), inEffect(density)?.concat('dpi'), graphicsOf(renderer)];
  return { ...info, profile: [info.profile, ...traits.filter(Boolean)].join('-') };
}

/** `wm` prints the physical value, and after it any override. */
function inEffect(output: string): string | undefined {
  return [...output.matchAll(/^(?:Physical|Override) \w+: ([\dx]+)/gm)].at(-1)?.[1];
}

function graphicsOf(dump: string): string | undefined {
  const renderer = /^GLES: .*/m.exec(dump)?.[0];
  return renderer && (SOFTWARE_RENDERERS.test(renderer) ? 'softgpu' : 'hostgpu');
}

/**
 * A profile leaves out the build, so that an updated system image can be compared with the old one. Two builds in one
 * run cannot share the specs, though, so each then gets a profile of its own.
 */
export function separateBuilds(devices: DeviceInfo[]): DeviceInfo[] {
  return devices.map((info) => {
    const isMixed = devices.some((other) => other.profile === info.profile && other.fingerprint !== info.fingerprint);
    return isMixed ? { ...info, profile: `${info.profile}-${sha256(info.fingerprint ?? '').slice(0, 6)}` } : info;
  });
}
