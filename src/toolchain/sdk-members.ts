import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import type { Progress } from '../support/progress.js';
import { cached, keyedName } from './cache.js';
import { installPackage } from './npm.js';

/** Declarations that are generated from the SDK's android.jar, which itself is on no registry. */
const PACKAGE = '@nativescript/types-android';
const VERSION = '9.1.1';
const DECLARATIONS = 'lib/android/android-platform-37.d.ts';
/** Raise it when the index's form changes. */
const RECIPE = '1';
const INDEX = 'sdk-members.zip';

const SCOPE = /^(\t*)(?:declare|export) (?:abstract )?(module|class) (\S+)(.*) \{$/;
const MEMBER = /^\t+public (?:static )?(?:abstract )?([\w$]+)(?:\((.*)\))?[:;]/;
const ANY_OBJECT = '*';

export interface SdkClass {
  supertypes: string[];
  /** `name` for a field, `name(kind,kind)` for a method, and `<init>(kind)` for a constructor. */
  members: string[];
}

/** A zip for the host device's class path, with an entry for each class of the public SDK. SdkIndex.java reads it. */
export async function provideSdkIndex(progress: Progress): Promise<string> {
  const folder = await cached(keyedName('sdk-members', [], VERSION, DECLARATIONS, RECIPE), (draft) =>
    progress.step("Fetching the list of the SDK's members", async () =>
      writeFileSync(join(draft, INDEX), indexOf(await fetchDeclarations(DECLARATIONS, draft))),
    ),
  );
  return join(folder, INDEX);
}

export function indexOf(declarations: string): Uint8Array {
  const entries = [...parseSdk(declarations)].map(
    ([name, { supertypes, members }]) =>
      [`sdk/${name}`, Buffer.from([supertypes.join(' '), ...members].join('\n'))] as const,
  );
  return zipSync(Object.fromEntries(entries), { level: 0 });
}

/** One file of the package, which is installed in the folder and removed again. */
export async function fetchDeclarations(file: string, folder: string): Promise<string> {
  await installPackage(PACKAGE, VERSION, folder);
  const declarations = readFileSync(join(folder, 'node_modules', PACKAGE, file), 'utf8');
  rmSync(join(folder, 'node_modules'), { recursive: true });
  return declarations;
}

/** Keyed by names with dots throughout, as the declarations do not tell a nested class from one in a package. */
export function parseSdk(declarations: string): Map<string, SdkClass> {
  const classes = new Map<string, SdkClass>();
  const path: string[] = [];
  let members: string[] = [];
  for (const line of declarations.split(/\r?\n/).map(withoutTypeArguments)) {
    const [, indent = '', kind, scope = '', heritage = ''] = SCOPE.exec(line) ?? [];
    if (kind) path.splice(indent.length, Infinity, scope);
    if (kind === 'class') {
      members = [];
      classes.set(path.join('.'), { supertypes: heritage.match(/\w+(\.[\w$]+)+/g) ?? [], members });
    }
    const [, name, parameters] = MEMBER.exec(line) ?? [];
    if (name === undefined || name === 'class') continue;
    const kinds = parameters?.split(',').filter(Boolean).map(kindOf).join(',');
    members.push(kinds === undefined ? name : `${name === 'constructor' ? '<init>' : name}(${kinds})`);
  }
  return classes;
}

function withoutTypeArguments(line: string): string {
  const shorter = line.replace(/<[^<>]*>/g, '');
  return shorter === line ? line : withoutTypeArguments(shorter);
}

/** All that the declarations keep of a parameter's type. `any` and type variables could be any class. */
function kindOf(parameter: string): string {
  const type = /: ([\w.$]+)/.exec(parameter)?.[1]?.replace(/^globalAndroid\./, 'android.') ?? '';
  if (type === 'androidNative.Array') return 'array';
  return type.includes('.') || ['number', 'boolean', 'string'].includes(type) ? type : ANY_OBJECT;
}
