import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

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
  config: ['support', 'record', 'regression', 'devices'],
  spec: ['support', 'measure', 'record', 'bridge', 'devices'],
  run: ['support', 'measure', 'record', 'regression', 'report', 'bridge', 'devices', 'config', 'spec', 'toolchain'],
  play: ['support', 'measure', 'record', 'report', 'bridge', 'devices', 'spec'],
  cli: ['support', 'measure', 'record', 'regression', 'report', 'devices', 'config', 'toolchain', 'run', 'play'],
  wdio: ['support', 'measure', 'record', 'regression', 'report', 'devices', 'config', 'spec', 'toolchain', 'run'],
};

const forbidImports = (regex, message) => ({ 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] });

const layerRules = Object.entries(LAYERS).map(([layer, allowed]) => {
  const others = Object.keys(LAYERS).filter((other) => other !== layer && !allowed.includes(other));
  return {
    files: [`src/${layer}/**`],
    rules: forbidImports(`^(\\.\\./)+(${others.join('|')})/`, `src/${layer} may import only: ${allowed.join(', ')}.`),
  };
});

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
  layerRules,
  { files: ['specs/**'], rules: forbidImports('/(src|dist)/', "Specs import 'droidproof', as a user's would.") },
);
