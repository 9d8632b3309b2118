import { DOMParser, type Document, type Element, XMLSerializer } from '@xmldom/xmldom';
import { directHosts, proxyForScheme } from '../support/proxy.js';

/**
 * Maven reads no proxy variable, so it is given the user's settings with those proxies added. Nothing if there is none
 * to add, if the settings have their own, or if they cannot be read, which Maven will then say.
 */
export function settingsWithProxies(own = '<settings/>', env = process.env): string | undefined {
  const proxies = (['http', 'https'] as const).flatMap((protocol) => {
    const proxy = proxyForScheme(protocol, env);
    if (!proxy) return [];
    const { hostname: host, username, password } = proxy.url;
    const credentials = username && { username: decodeURIComponent(username), password: decodeURIComponent(password) };
    const nonProxyHosts = directHosts(env).flatMap(asPatterns).join('|');
    return { id: `droidproof-${protocol}`, protocol, host, port: String(proxy.port), ...credentials, nonProxyHosts };
  });
  const document = proxies.length > 0 ? parse(own) : undefined;
  const settings = document?.documentElement;
  if (!document || !settings || [...settings.getElementsByTagName('proxy')].some(isActive)) return undefined;
  const add = (parent: Element, name: string): Element =>
    parent.appendChild(document.createElementNS(settings.namespaceURI, name)) as Element;
  const list = settings.getElementsByTagName('proxies')[0] ?? add(settings, 'proxies');
  for (const proxy of proxies) {
    const element = add(list, 'proxy');
    for (const [name, value] of Object.entries(proxy)) add(element, name).textContent = value;
  }
  return new XMLSerializer().serializeToString(settings);
}

function parse(xml: string): Document | undefined {
  const onError = (level: string, message: string): void => {
    if (level !== 'warning') throw new Error(message);
  };
  try {
    return new DOMParser({ onError }).parseFromString(xml, 'text/xml');
  } catch {
    return undefined;
  }
}

function isActive(proxy: Element): boolean {
  return proxy.getElementsByTagName('active')[0]?.textContent?.trim() !== 'false';
}

/** Maven knows only whole names with `*` in them, and makes a regular expression of the rest. */
function asPatterns(rule: string): string[] {
  const [, address, bits] = /^(\d+(?:\.\d+){3})\/(\d\d?)$/.exec(rule) ?? [];
  if (address !== undefined) return rangePatterns(address.split('.').map(Number), Number(bits));
  const host = rule.replace(/^([^:]+):\d+$/, '$1');
  if (!/^[\w.*-]+$/.test(host)) return [];
  return /^[\d.]+$|\*/.test(host) ? [host] : [host, `*.${host}`];
}

/** A range that ends inside a byte takes a pattern for each of that byte's values. */
function rangePatterns(bytes: number[], bits: number): string[] {
  if (bits < 1 || bits > 32) return [];
  const last = Math.ceil(bits / 8) - 1;
  const count = 2 ** (8 * (last + 1) - bits);
  const first = Math.floor((bytes[last] ?? 0) / count) * count;
  const rest = last < 3 ? ['*'] : [];
  return Array.from({ length: count }, (_, step) => [...bytes.slice(0, last), first + step, ...rest].join('.'));
}
