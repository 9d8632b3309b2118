import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export const DISPLAY = { width: 1080, height: 2400, density: 480, qualifiers: 'w360dp-h800dp-xxhdpi' };

/** How the host device is recognised among others. */
export const HOST_HARDWARE = 'droidproof';
export const HOST_MODEL = 'droidproof host device';

/** The framework's own build properties, and what the host device adds. */
export function systemProperties(systemFolder: string, faults: string[]): Map<string, string> {
  const build = readFileSync(join(systemFolder, 'build.prop'), 'utf8');
  const versions = [...build.matchAll(/^(ro\.build\.(?:version\.\S+?|id))=(.*)$/gm)];
  const abi = process.arch === 'arm64' ? 'arm64-v8a' : 'x86_64';
  const hasMemfdSwitch = Number(/^ro\.build\.version\.sdk=(\d+)/m.exec(build)?.[1]) >= 29;
  return new Map([
    ...versions.map(([, name = '', value = '']): [string, string] => [name, value]),
    ...Object.entries({
      'ro.hardware': HOST_HARDWARE,
      'ro.product.name': 'droidproof_host',
      'ro.product.device': 'host',
      'ro.product.model': HOST_MODEL,
      'ro.product.manufacturer': 'droidproof',
      'ro.product.cpu.abi': abi,
      'ro.product.cpu.abilist': abi,
      'ro.sf.lcd_density': String(DISPLAY.density),
      'ro.droidproof.kernel': process.platform,
      'ro.droidproof.faults': faults.join(','),
      'sys.boot_completed': '1',
      'dev.bootcomplete': '1',
      ...(hasMemfdSwitch && { 'sys.use_memfd': String(process.platform === 'linux') }),
    }),
  ]);
}
