// The usual proxy variables, read by one rule for every request. Each outside tool has a different rule of its own.
import { BlockList, isIP } from 'node:net';
import { InputError } from './errors.js';

const LOOPBACK_NAMES = ['localhost', '127.0.0.1', '::1'];
const LOOPBACK_RULES = [...LOOPBACK_NAMES, '127.0.0.0/8'];
const VARIABLE = /^(https?|all|no)_proxy$/i;

export interface Proxy {
  /** Where it was named, to be shown in place of a URL that may hold a password. */
  variable: string;
  url: URL;
  /** A URL leaves out its scheme's usual port. */
  port: number;
}

/** The proxy for a request, if there is one. Never for loopback. */
export function proxyFor(target: URL, env = process.env): Proxy | undefined {
  if (isLoopback(target) || exemptions(env).some((rule) => covers(rule, target))) return undefined;
  return proxyForScheme(target.protocol === 'https:' ? 'https' : 'http', env);
}

export function isLoopback(target: URL): boolean {
  return LOOPBACK_RULES.some((rule) => covers(rule, target));
}

export function namesProxy(env = process.env): boolean {
  return Object.entries(env).some(([name, value]) => /^(https?|all)_proxy$/i.test(name) && value);
}

/** Lower case wins, as in curl. HTTP_PROXY also serves for https, as in npm, sdkmanager and WebdriverIO. */
export function proxyForScheme(scheme: 'http' | 'https', env = process.env): Proxy | undefined {
  if (exemptions(env).includes('*')) return undefined;
  const names = [`${scheme}_proxy`, 'http_proxy', 'all_proxy'].flatMap((name) => [name, name.toUpperCase()]);
  const variable = names.find((name) => env[name]?.trim() && !isSocks(env[name]));
  const value = variable && env[variable]?.trim();
  if (!variable || !value) return undefined;
  const text = value.includes('://') ? value : `http://${value}`;
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url && /^https?:$/.test(url.protocol) && url.pathname === '/' && !url.hash && !url.search && decodes(url)) {
    return { variable, url, port: portOf(url) };
  }
  throw new InputError(
    `${variable} is not the address of an HTTP proxy. Set it to http://HOST:PORT or http://USER:PASSWORD@HOST:PORT, ` +
      'or unset it. In a password, write / ? # and % as %2F %3F %23 and %25.',
  );
}

/** The hosts that are reached directly, loopback among them, with no scheme or leading dot. */
export function directHosts(env = process.env): string[] {
  return [...new Set([...exemptions(env), ...LOOPBACK_NAMES])];
}

/** For a program that downloads: each variable in both cases, in the form that all of them read. */
export function downloadEnvironment(env = process.env): NodeJS.ProcessEnv {
  // npm and curl can use a SOCKS proxy, so they keep what they were told.
  if (Object.keys(withoutProxies(env)).some((name) => isSocks(env[name])) && !proxyForScheme('https', env)) return {};
  const variables = withoutProxies(env);
  const set = (name: string, value: string): void => {
    variables[name] = variables[name.toUpperCase()] = value;
  };
  for (const scheme of ['http', 'https'] as const) {
    const proxy = proxyForScheme(scheme, env);
    if (!proxy) continue;
    const { protocol, username, password, hostname } = proxy.url;
    set(`${scheme}_proxy`, `${protocol}//${username && `${username}:${password}@`}${hostname}:${proxy.port}`);
    set('no_proxy', directHosts(env).join(','));
  }
  return variables;
}

/** Unsets each variable for a child. Even an empty one stops sdkmanager. */
export function withoutProxies(env = process.env): NodeJS.ProcessEnv {
  const names = Object.keys(env).filter((name) => VARIABLE.test(name));
  return Object.fromEntries(names.map((name) => [name, undefined]));
}

/** For processes that are not ours, such as a project's own workers. Only loopback is added to what they are told. */
export function exemptLoopback(env = process.env): void {
  if (!namesProxy(env)) return;
  const { no_proxy: lower, NO_PROXY: upper } = env;
  const widened = (list?: string): string => [list, ...LOOPBACK_NAMES].filter(Boolean).join(',');
  // curl knows * only as the whole list, and WebdriverIO, which reads the upper case alone, not at all.
  env.no_proxy = (lower ?? upper) === '*' ? '*' : widened(lower ?? upper);
  env.NO_PROXY = widened(upper ?? lower);
}

/** Neither Maven nor undici can use one. */
function isSocks(value = ''): boolean {
  return /^\s*socks\w*:\/\//i.test(value);
}

function exemptions(env: NodeJS.ProcessEnv): string[] {
  return `${env.no_proxy ?? ''},${env.NO_PROXY ?? ''}`
    .toLowerCase()
    .split(/[\s,;|"']+/)
    .map((rule) => rule.replace(/^\w+:\/\/|\/$/g, '').replace(/^\*?\.|\.$/g, ''))
    .filter(Boolean);
}

/** A rule is a domain with all that is under it, a pattern with `*`, an address or a range, and may have a port. */
function covers(rule: string, target: URL): boolean {
  const host = target.hostname.replace(/^\[|\]$|\.$/g, '');
  const [, withBrackets = rule, port] = (isIP(rule) ? undefined : /^(.+):(\d+)$/.exec(rule)) ?? [];
  if (port !== undefined && Number(port) !== portOf(target)) return false;
  const name = withBrackets.replace(/[[\]]/g, '');
  const [address = '', bits] = name.split('/');
  if (isIP(address)) return isIP(host) > 0 && isInRange(host, address, bits);
  const pattern = name.replace(/[^\w*]/g, '\\$&').replace(/\*+/g, '.*');
  return new RegExp(isIP(host) ? `^${pattern}$` : `^(.*\\.)?${pattern}$`).test(host);
}

function isInRange(host: string, address: string, bits?: string): boolean {
  const familyOf = (ip: string): 'ipv4' | 'ipv6' => (isIP(ip) === 4 ? 'ipv4' : 'ipv6');
  const mostBits = isIP(address) === 4 ? 32 : 128;
  if (bits !== undefined && !(/^\d+$/.test(bits) && Number(bits) <= mostBits)) return false;
  const range = new BlockList();
  range.addSubnet(address, Number(bits ?? mostBits), familyOf(address));
  return range.check(host, familyOf(host));
}

function portOf({ port, protocol }: URL): number {
  return Number(port || (protocol === 'https:' ? 443 : 80));
}

function decodes({ username, password }: URL): boolean {
  try {
    decodeURIComponent(`${username}:${password}`);
    return true;
  } catch {
    return false;
  }
}
