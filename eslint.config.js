import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';
import { importRules } from './scripts/import-rules.js';

/** Imports point one way. Each layer lists the others that it may import. */
const LAYERS = {
  support: [],
  measure: ['support'],
  toolchain: ['support'],
  bridge: ['support'],
  record: ['support'],
  regression: ['support', 'measure', 'record'],
  report: ['support', 'measure', 'record', 'regression'],
  devices: ['support', 'measure', 'record', 'toolchain'],
  config: ['support', 'record', 'regression', 'devices', 'toolchain'],
  spec: ['support', 'measure', 'record', 'bridge', 'devices'],
  run: ['support', 'measure', 'record', 'regression', 'report', 'bridge', 'devices', 'config', 'spec', 'toolchain'],
  play: ['support', 'measure', 'record', 'report', 'bridge', 'devices', 'spec'],
  cli: ['support', 'measure', 'record', 'regression', 'report', 'devices', 'config', 'toolchain', 'run', 'play'],
  wdio: [
    'support',
    'measure',
    'record',
    'regression',
    'report',
    'devices',
    'config',
    'spec',
    'toolchain',
    'run',
    'index',
  ],
  index: ['support', 'measure', 'record', 'bridge', 'devices', 'config', 'spec'],
};

/** `src/index.ts` is a layer of its own, and `src/wdio.ts` belongs to `src/wdio/`. */
const layerOf = (path) => /^src\/([\w-]+)/.exec(path)?.[1];

function whyNot(from, to) {
  if (from.startsWith('specs/'))
    return to.startsWith('specs/') ? undefined : "Specs import 'droidproof', as a user's would.";
  const [layer, other] = [layerOf(from), layerOf(to)];
  const allowed = LAYERS[layer];
  if (!allowed) return `Add src/${layer} to the layers in eslint.config.js.`;
  if (other !== layer && !allowed.includes(other))
    return `src/${layer} may import only: ${allowed.join(', ') || 'itself'}.`;
  const isHostsOwn = /^src\/(devices\/host\/(?!faults\.)|toolchain\/host-(?!levels\.))/.test(to);
  if (from.startsWith('src/devices/emulator/') && (isHostsOwn || to.startsWith('src/devices/host/'))) {
    return 'An emulator needs nothing of the host device.';
  }
  if (isHostsOwn && !['devices', 'toolchain'].includes(layer)) {
    return 'Outside src/devices, the host device is only a name (host-levels.ts) and a list of faults (faults.ts).';
  }
  return undefined;
}

export default defineConfig(
  { ignores: ['dist', 'reports', '**/target'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { rules: { 'no-undef': 'off', eqeqeq: 'error' } },
  {
    files: ['{src,specs,scripts,bench}/**/*.{ts,tsx}', 'wdio.conf.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { project: 'tsconfig.check.json', tsconfigRootDir: import.meta.dirname } },
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' },
  },
  {
    files: ['src/report/page/browser/**/*.{ts,tsx}'],
    languageOptions: { parserOptions: { project: 'src/report/page/browser/tsconfig.json' } },
  },
  { rules: { '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }] } },
  {
    name: 'layout',
    files: ['{src,specs}/**/*.{ts,tsx,cts}'],
    plugins: { imports: importRules(import.meta.dirname, whyNot) },
    rules: { 'imports/direction': 'error', 'imports/no-circle': 'error' },
  },
);
