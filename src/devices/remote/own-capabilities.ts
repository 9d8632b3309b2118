export type Capabilities = Record<string, unknown>;

/** Each cloud's own group, which means nothing to another farm. */
const VENDOR_GROUPS = ['bstack:options', 'sauce:options', 'lt:options'];

/** The user's capabilities win, key by key inside a group too. `null` takes one away. */
export function withOwnCapabilities(usual: Capabilities, own: Capabilities = {}): Capabilities {
  // LambdaTest's own examples write its group in either case.
  const nameOf = (name: string): string => VENDOR_GROUPS.find((group) => group === name.toLowerCase()) ?? name;
  const isCloud = VENDOR_GROUPS.some((group) => group in usual);
  const entries = Object.entries(own).map(([name, value]) => [isCloud ? nameOf(name) : name, value] as const);
  const isForThisFarm = (name: string): boolean => !isCloud || name in usual || !VENDOR_GROUPS.includes(name);
  return merged(usual, Object.fromEntries(entries.filter(([name]) => isForThisFarm(name))));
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
