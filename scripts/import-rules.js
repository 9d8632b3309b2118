// Two ESLint rules. The usual ones miss `import()` and a circle that closes through types, and match text, not files.

import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import ts from 'typescript';

/** @typedef {import('eslint').Rule.RuleModule} RuleModule */

/** @type {Map<string, { changedAt: number, imports: string[] }>} */
const known = new Map();

/**
 * `whyNot` is given two paths from the root, and says why the first may not import the second.
 * @type {(root: string, whyNot: (from: string, to: string) => string | undefined) => import('eslint').ESLint.Plugin}
 */
export function importRules(root, whyNot) {
  /** @type {(file: string) => string} */
  const named = (file) => relative(root, file).replaceAll(sep, '/');
  return {
    rules: {
      direction: ruleFor((from, to) => whyNot(named(from), named(to))),
      'no-circle': ruleFor((from, to) => {
        const way = wayBetween(to, from, new Set());
        return way && `This import closes a circle: ${[from, ...way].map(named).join(' -> ')}.`;
      }),
    },
  };
}

/** @type {(complain: (from: string, to: string) => string | undefined) => RuleModule} */
function ruleFor(complain) {
  return {
    create: ({ filename, sourceCode, report }) => ({
      Program() {
        for (const { file, at } of importsIn(filename, sourceCode.text)) {
          const message = complain(filename, file);
          if (message) report({ loc: sourceCode.getLocFromIndex(at), message });
        }
      },
    }),
  };
}

/** @type {(file: string, text: string) => { file: string, at: number }[]} */
function importsIn(file, text) {
  return ts
    .preProcessFile(text, true, true)
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName, pos }) => ({ file: sourceOf(resolve(dirname(file), fileName)), at: pos }));
}

/** @type {(imported: string) => string} */
function sourceOf(imported) {
  return ['.ts', '.tsx'].map((ending) => imported.replace(/\.js$/, ending)).find(existsSync) ?? imported;
}

/** @type {(from: string, to: string, seen: Set<string>) => string[] | undefined} */
function wayBetween(from, to, seen) {
  if (from === to) return [to];
  if (seen.has(from)) return undefined;
  seen.add(from);
  for (const next of importsOf(from)) {
    const way = wayBetween(next, to, seen);
    if (way) return [from, ...way];
  }
  return undefined;
}

/** An editor keeps the linter running while files change. @type {(file: string) => string[]} */
function importsOf(file) {
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats?.isFile()) return [];
  if (known.get(file)?.changedAt !== stats.mtimeMs) {
    const imports = importsIn(file, readFileSync(file, 'utf8')).map((imported) => imported.file);
    known.set(file, { changedAt: stats.mtimeMs, imports });
  }
  return known.get(file)?.imports ?? [];
}
