import { distinct } from '../../support/distinct.js';

export type Capabilities = Record<string, unknown>;

/** Each cloud's own group, which means nothing to another farm. */
const VENDOR_GROUPS = ['bstack:options', 'sauce:options', 'lt:options'];
const SECRET_NAME = /(key|token|secret|pass(word|code|phrase)?)$/i;
/** A shorter one, such as a PIN, would be found all over a log, and hiding it would ruin the text. */
const SHORTEST_SECRET = 6;

/** The user's capabilities win, key by key inside a group too. `null` takes one away. */
export function withOwnCapabilities(usual: Capabilities, own: Capabilities = {}): Capabilities {
  // LambdaTest's own examples write its group in either case.
  const nameOf = (name: string): string => VENDOR_GROUPS.find((group) => group === name.toLowerCase()) ?? name;
  const isCloud = VENDOR_GROUPS.some((group) => group in usual);
  const entries = Object.entries(own).map(([name, value]) => [isCloud ? nameOf(name) : name, value] as const);
  const isForThisFarm = (name: string): boolean => !isCloud || name in usual || !VENDOR_GROUPS.includes(name);
  return merged(usual, Object.fromEntries(entries.filter(([name]) => isForThisFarm(name))));
}

/** The values that are named like credentials, at any depth. A farm may quote the whole request when it refuses it. */
export function secretsIn(capabilities: object): string[] {
  return Object.entries(capabilities).flatMap(([name, value]: [string, unknown]) => {
    if (typeof value === 'object' && value !== null) return secretsIn(value);
    if (typeof value !== 'string' || value.length < SHORTEST_SECRET || !SECRET_NAME.test(name)) return [];
    return distinct([JSON.stringify(value).slice(1, -1), value]);
  });
}

function merged(usual: Capabilities, own: Capabilities): Capabilities {
  const all = { ...usual };
  for (const [name, value] of Object.entries(own)) {
    const earlier = usual[name];
    if (value === null) delete all[name];
    else if (isGroup(value)) all[name] = merged(isGroup(earlier) ? earlier : {}, value);
    else if (value !== undefined) all[name] = value;
  }
  return all;
}

function isGroup(value: unknown): value is Capabilities {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
