import type { RequestInit, Response } from 'undici';
import { messageOf } from './errors.js';
import { proxyFor } from './proxy.js';

export interface RequestOptions {
  limitMs: number;
  method?: string;
  headers?: Record<string, string>;
  body?: FormData | Blob;
  redirect?: 'follow' | 'manual';
  /** Passes any proxy by. */
  isDirect?: boolean;
}

/** Node's own fetch ignores proxy variables, and its errors say only "fetch failed". */
export async function request(url: string, { limitMs, isDirect, ...options }: RequestOptions): Promise<Response> {
  // Most runs make no request, and undici is slow to load.
  const [{ fetch }, { direct, routed }] = await Promise.all([import('undici'), import('./routing.js')]);
  const proxy = isDirect ? undefined : proxyFor(new URL(url));
  const init = { ...options, signal: AbortSignal.timeout(limitMs), dispatcher: isDirect ? direct : routed };
  try {
    return await fetch(url, init as RequestInit);
  } catch (cause) {
    const route = proxy ? ` (through the proxy in ${proxy.variable})` : '';
    throw new Error(`${messageOf(rootOf(cause)) || 'no connection'}${route}`, { cause });
  }
}

function rootOf(error: unknown): unknown {
  return error instanceof Error && error.cause ? rootOf(error.cause) : error;
}
